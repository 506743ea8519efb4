import type { Type } from '@nestjs/common';
import type { Html } from '#core/common/html.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import type { EditableDto } from '#core/http/editable.dto.js';
import type { Field } from './field.js';
import type { Submission } from './form.js';
import type { View } from './page.js';
import type { Visit } from './visit.js';
import { card, columns, facts } from './widgets.js';

/** What `editorView` needs to know of a resource. */
export interface Editor<Item extends EditableDto, New extends object, Changes extends object> {
  /** For buttons and notices, such as "tax rate". */
  noun: string;
  /** The list page. The editor's own path is this one with `/:id`. */
  list: [label: string, path: string];
  /** The DTO that creates one, and the DTO that changes one. */
  dtos: [Type<New>, Type<Changes>];
  fields: (Field | false)[];
  /** The initial values of a new one. */
  defaults?: object;
  service: {
    get(id: string): Promise<Item>;
    /** A `secret` in the answer is shown once. */
    create(values: New): Promise<{ id: string; secret?: string }>;
    update(id: string, changes: Changes, expected: ExpectedVersions): Promise<unknown>;
    delete(id: string, expected: ExpectedVersions): Promise<void>;
  };
  titleOf(item: Item): string;
  /** Maps the fields' values to the DTOs' shape, where they differ. */
  prepare?(values: Record<string, unknown>): Promise<object>;
  /** @internal Runs once it is created or saved, such as to store an upload. It may give a warning. */
  afterSave?(id: string, submission: Submission): Promise<string | undefined>;
  /** More cards: below the form, and beside it. */
  more?(item: Item): Promise<[Html[], Html[]]>;
}

/**
 * A whole page to edit and delete one resource, at a path that ends in `/:id`. With `new` as the id, it creates one.
 *
 * @example
 * ```ts
 * @WebPage('/admin/brands/:id', 'editor')
 * edit(visit: Visit): Promise<View> {
 *   return editorView(visit, {
 *     noun: 'brand',
 *     list: ['Brands', '/admin/brands'],
 *     dtos: [NewBrandDto, BrandChangesDto],
 *     fields: [{ name: 'name' }],
 *     service: this.brandsService,
 *     titleOf: ({ name }) => name,
 *   });
 * }
 * ```
 */
export async function editorView<Item extends EditableDto, New extends object, Changes extends object>(
  visit: Visit,
  editor: Editor<Item, New, Changes>,
): Promise<View> {
  const { noun, list, dtos, fields, service } = editor;
  const prepare = (values: Record<string, unknown>): object | Promise<object> => editor.prepare?.(values) ?? values;
  if (visit.isNew) {
    const create = visit.form({
      submit: `Create the ${noun}`,
      dto: dtos[0],
      fields,
      values: editor.defaults,
      prepare,
      run: async (values, submission) => {
        const { id, secret } = await service.create(values);
        const warning = await editor.afterSave?.(id, submission);
        const notice = `The ${noun} is created.${secret ? ' Copy its secret, which is shown only now.' : ''}`;
        return { to: `${list[1]}/${id}`, notice, warning, secrets: secret ? [secret] : undefined };
      },
    });
    return { title: `New ${noun}`, back: list, body: columns([card(undefined, create)], []) };
  }

  const item = await service.get(visit.id());
  const save = visit.form({
    submit: 'Save',
    dto: dtos[1],
    fields,
    values: item,
    prepare,
    run: async (changes, submission) => {
      await service.update(item.id, changes, submission.expected);
      return { to: visit.url, notice: `The ${noun} is saved.`, warning: await editor.afterSave?.(item.id, submission) };
    },
  });
  const remove = visit.form({
    submit: `Delete the ${noun}`,
    confirm: 'This cannot be undone.',
    run: () => service.delete(item.id, undefined).then(() => ({ to: list[1], notice: `The ${noun} is deleted.` })),
  });
  const [below, beside] = (await editor.more?.(item)) ?? [];
  const times = facts([
    ['Created', visit.format.time(item.createdAt)],
    ['Changed', visit.format.time(item.updatedAt)],
  ]);
  return {
    title: editor.titleOf(item),
    back: list,
    body: columns([card(undefined, save), below], [beside, card(undefined, times, remove)]),
  };
}

/** The slug may be left blank on creation, since the store then makes it from the name. */
export function slugField(visit: Visit): Field {
  return visit.isNew
    ? { name: 'slug', blank: 'omit', hint: 'Its name in links. Leave it empty to have one made.' }
    : { name: 'slug', hint: 'Its name in links.' };
}

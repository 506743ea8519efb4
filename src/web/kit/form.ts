import type { Type } from '@nestjs/common';
import { fault, invalid, PreconditionFailed } from '#core/common/common.errors.js';
import type { DomainError, FieldError } from '#core/common/domain-error.js';
import { type Html, html } from '#core/common/html.js';
import { slugify } from '#core/common/slug.js';
import { newToken } from '#core/common/tokens.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { validate } from '#core/validation/validate.js';
import { control, draftButton } from './controls.js';
import { type Field, type FormInput, labelOf, readFields, shown } from './field.js';
import type { UploadedFile } from './form-body.js';
import type { Format } from './format.js';
import type { PageRedirect } from './page.js';

/** What a form's `run` gets beside the validated DTO. */
export interface Submission {
  /** The value of each field, before `prepare` and validation. */
  values: Record<string, unknown>;
  /** @internal The texts of its controls, as they were sent. */
  typed: FormInput;
  /** The version that the form was opened with. */
  expected: ExpectedVersions;
  /** The upload. It is empty if the form has no `file` field. */
  file: Buffer;
  /** @internal All the uploads of a `multiple` field. */
  files: UploadedFile[];
  /** An idempotency key: the same for both clicks of a double click. */
  key: string;
}

/**
 * A form and what it does. It posts to the page that shows it, so a visitor can run only the forms that they are shown.
 * The store checks its CSRF token, runs a double click once, and shows an error beside the field that it names.
 *
 * @example
 * ```ts
 * visit.form({
 *   submit: 'Reply',
 *   dto: ReplyDto,
 *   fields: [{ name: 'text', kind: 'textarea' }],
 *   run: (reply) => this.reviewsService.reply(id, reply).then(() => 'The reply is saved.'),
 * });
 * ```
 */
export interface Form<Dto extends object = object> {
  /** The button's label. */
  submit: string;
  /** Needed where two forms of a page have the same button, such as one in each row: `approve-${id}`. */
  name?: string;
  /** Validates the fields, as it would a route's body. */
  dto?: Type<Dto>;
  /** `false` is skipped, so that `condition && field` works. */
  fields?: (Field | false)[];
  /** The fields' initial values. A `version` among them comes back as `expected`, to detect a concurrent edit. */
  values?: object;
  /** Collapses the form behind this label. */
  collapsedLabel?: string;
  /** For what cannot be undone: collapses the form, and shows this warning above its button. */
  confirm?: string;
  /** Styles the button as a secondary one. */
  quiet?: boolean;
  /** @internal Spreads the controls over several cards. It must place each field. */
  layout?(controls: Controls): Html;
  /** @internal Makes the button a draft button of this name, for a form that is not ready to run. */
  submitAsDraft?: string;
  /** Maps the fields' values to the DTO's shape, where the two differ. */
  prepare?(values: Record<string, unknown>): object | Promise<object>;
  /** Does the work. A string that it returns is shown as a notice on the same page. */
  run(dto: Dto, submission: Submission): Promise<PageRedirect | string>;
}

/** Gives the controls of these fields, and nothing for a field that the form lacks. */
export type Controls = (...fields: (Field | string | false)[]) => Html;

/** A submission that failed: which form, what was typed into it, and why. */
export interface FormFailure {
  form: string;
  typed: FormInput;
  error: DomainError;
}

export const nameOf = (form: Pick<Form, 'name' | 'submit'>): string => form.name ?? slugify(form.submit, 'form');

const fieldsOf = ({ fields = [] }: Form): Field[] => fields.filter((field) => field !== false);

/** A form with `once` runs a double click once. That makes each copy of its page differ. */
export function hiddenFields(name: string, csrf: string | undefined, once = true): Html {
  const values = { _form: name, _csrf: csrf, _once: once && newToken(12) };
  return html`${Object.entries(values).map(([key, value]) => value && html`<input type="hidden" name="${key}" value="${value}" />`)}`;
}

export async function runForm(
  form: Form,
  typed: FormInput,
  { files, key }: { files: UploadedFile[]; key: string },
  format: Format,
): Promise<PageRedirect | string> {
  const fields = fieldsOf(form);
  const file = files[0]?.bytes;
  if (!file && fields.some(({ kind, blank }) => kind === 'file' && !blank))
    throw invalid(fault('file', 'required', 'is required'));
  const values = readFields(fields, typed, format);
  // A control cannot show every value exactly, such as the seconds of a time. One that was not touched stays as it is.
  for (const field of fields) {
    const before = (form.values as Record<string, unknown> | undefined)?.[field.name];
    if (before && isUntouched(field, before, typed, format)) values[field.name] = JSON.parse(JSON.stringify(before));
  }
  const dto = form.dto ? validate(form.dto, form.prepare ? await form.prepare(values) : values) : {};
  return form.run(dto, {
    values,
    typed,
    expected: typed._version?.map(Number),
    file: file ?? Buffer.alloc(0),
    files,
    key,
  });
}

export function renderForm(
  form: Form,
  csrf: string,
  format: Format,
  failure: FormFailure | undefined,
  draft = failure?.typed,
): Html {
  const [name, fields] = [nameOf(form), fieldsOf(form)];
  const values = (form.values ?? {}) as Record<string, unknown>;
  const stale = failure?.error instanceof PreconditionFailed;
  // After a conflict the form takes the new version, since its user now sees the other edit.
  const version = draft && !stale ? draft._version?.[0] : (values.version as number | undefined);
  const faults = failure?.error.errors ?? [];
  const names = new Set(fields.map((field) => field.name));
  const faultOf = (field: Field): FieldError | undefined =>
    faults.find((one) => (names.has(one.field) ? one.field === field.name : one.field.endsWith(`.${field.name}`)));

  const controls = fields.map((field) => {
    const saved = shown(field, values[field.name], format);
    const own = faultOf(field);
    const state = {
      id: `${name}-${field.name}`,
      // A box without a tick sends nothing. Any other field that sent nothing is new to the form.
      texts: draft ? (draft[field.name] ?? (field.kind?.startsWith('checkbox') ? [] : saved)) : saved,
      error: own && sentence(format.fault(own, format.text(labelOf(field))), fields),
      savedValue:
        stale && !isUntouched(field, values[field.name], failure.typed, format) ? saved.join(', ') : undefined,
      focus: own ? field === fields.find(faultOf) : draft?._draft?.[0] === field.name,
    };
    return control(field, state, format);
  });

  const byName = new Map(fields.map((field, index) => [field.name, controls[index]]));
  const place: Controls = (...some) =>
    html`${some.map((one) => one && byName.get(typeof one === 'string' ? one : one.name))}`;
  const submit = form.submitAsDraft
    ? draftButton(form.submitAsDraft, form.submit, 'primary')
    : html`<button class="${form.confirm ? 'danger' : form.quiet ? 'quiet' : 'primary'}">
        ${format.text(form.submit)}
      </button>`;

  const allShownAtFields = faults.length > 0 && faults.length === fields.filter(faultOf).length;
  const conflictMessage =
    'Someone else changed this while you were editing. Their values are shown below yours. Save again to replace them.';
  const alert =
    failure &&
    (stale
      ? format.text(conflictMessage)
      : allShownAtFields
        ? format.text('This was not done. See the marked fields.')
        : sentence(format.error(failure.error), fields));
  const markup = html`<form
    method="post"
    id="${name}"
    novalidate
    ${form.layout && html`class="sheet"`}
    ${draft && html`data-unsaved`}
    ${fields.some(({ kind }) => kind === 'file') && html`enctype="multipart/form-data"`}
  >
    ${hiddenFields(name, csrf)}${version !== undefined && html`<input type="hidden" name="_version" value="${version}" />`}
    ${alert && html`<p class="notice bad" role="alert">${alert}</p>`}${form.confirm && html`<p class="ask">${format.text(form.confirm)}</p>`}${form.layout?.(place) ?? controls}
    <div class="buttons">${submit}</div>
  </form>`;

  const collapsedLabel = form.collapsedLabel
    ? format.text(form.collapsedLabel)
    : form.confirm && `${format.text(form.submit)}…`;
  return collapsedLabel
    ? html`<details class="${form.confirm && 'danger'}" ${failure && html`open`}>
        <summary>${collapsedLabel}</summary>
        ${markup}
      </details>`
    : markup;
}

function isUntouched(field: Field, value: unknown, typed: FormInput, format: Format): boolean {
  return (
    (typed[field.name] ?? []).join().replaceAll('\r\n', '\n') ===
    shown(field, value, format).join().replaceAll('\r\n', '\n')
  );
}

/** The API's message, with the fields' labels in place of their names. */
function sentence(message: string, fields: Field[]): string {
  const worded = message.replace(/\b[a-z]+[A-Z]\w*/g, (word) => {
    const field = fields.find(({ name }) => name === word);
    return field ? `“${labelOf(field)}”` : word;
  });
  return worded.replace(/[^.?]$/, '$&.');
}

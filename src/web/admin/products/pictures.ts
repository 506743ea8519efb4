// The part of a product's form that adds, describes, orders and removes pictures.
import { DomainError } from '#core/common/domain-error.js';
import { type Html, html } from '#core/common/html.js';
import { validate } from '#core/validation/validate.js';
import type { ProductEdit } from '#modules/catalog/edits/product-edits.service.js';
import { ImageChangesDto, type ImageDto, MAX_IMAGE_BYTES } from '#modules/catalog/images/images.dto.js';
import type { ImagesService } from '#modules/catalog/images/images.service.js';
import type { Field } from '#web/kit/field.js';
import type { UploadedFile } from '#web/kit/form-body.js';
import type { Controls } from '#web/kit/form.js';
import { card } from '#web/kit/widgets.js';
import { imageSource } from '../catalog-parts.js';

/** Of all the pictures that are sent at once. */
export const MAX_UPLOAD_BYTES = 5 * MAX_IMAGE_BYTES;
const SIZE_RULE = `at most ${MAX_IMAGE_BYTES / 2 ** 20} MiB`;

const nameOf = ({ id }: ImageDto, part: string): string => `images.${id}.${part}`;

export function pictureFields(images: ImageDto[]): Field[] {
  return [
    ...images.flatMap((image): Field[] => [
      { name: nameOf(image, 'alt'), label: 'Alt text', blank: 'empty' },
      { name: nameOf(image, 'place'), label: 'Position', kind: 'integer', blank: 'null' },
      { name: nameOf(image, 'remove'), label: 'Remove', kind: 'checkbox' },
    ]),
    {
      name: 'file',
      label: 'Add pictures',
      kind: 'file',
      accept: 'image/*',
      multiple: true,
      blank: 'omit',
      hint: `Choose several, or drop them here. Each has ${SIZE_RULE}. They are added when you save.`,
    },
  ];
}

export function pictureValues(images: ImageDto[]): object {
  const entries = images.flatMap((image, index) => [
    [nameOf(image, 'alt'), image.alt],
    [nameOf(image, 'place'), index + 1],
  ]);
  return Object.fromEntries(entries) as object;
}

export function pictureCard(images: ImageDto[], controls: Controls): Html {
  const items = images.map(
    (image) =>
      html`<li>
        <img src="${imageSource(image)}" alt="${image.alt}" loading="lazy" />
        ${controls(...['alt', 'place', 'remove'].map((part) => nameOf(image, part)))}
      </li>`,
  );
  return card(
    'Pictures',
    items.length > 0 &&
      html`<ul class="gallery" data-sortable>
        ${items}
      </ul>`,
    html`<div class="drop" data-most-bytes="${MAX_UPLOAD_BYTES}">${controls('file')}</div>`,
  );
}

/** In their new order. A picture that was given another's position takes it. */
export function readPictures(images: ImageDto[], values: Record<string, unknown>): ProductEdit['images'] {
  const read = images.map((image, index) => {
    const typed = { alt: values[nameOf(image, 'alt')] };
    const { alt = '' } = validate(ImageChangesDto, typed, { prefix: nameOf(image, '') });
    const place = Number(values[nameOf(image, 'place')] ?? index + 1);
    const rank = place + Math.sign(place - index - 1) / 2;
    return { id: image.id, alt, remove: values[nameOf(image, 'remove')] === true, rank };
  });
  return read.sort((a, b) => a.rank - b.rank);
}

export function addPictures(service: ImagesService, id: string, files: UploadedFile[]): Promise<string | undefined> {
  return addEach(files, (bytes) => service.upload({ id }, bytes));
}

/** Adds each file that is a picture. Gives a warning that names the others. */
export async function addEach(
  files: UploadedFile[],
  add: (bytes: Buffer) => Promise<unknown>,
): Promise<string | undefined> {
  const refused: string[] = [];
  for (const { name, bytes } of files) {
    try {
      if (bytes.length > MAX_IMAGE_BYTES) refused.push(`${name} was not added. A picture has ${SIZE_RULE}.`);
      else await add(bytes);
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      refused.push(`${name} was not added. ${error.message}`);
    }
  }
  return refused.join(' ') || undefined;
}

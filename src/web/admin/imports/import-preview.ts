import { html, type Html } from '#core/common/html.js';
import type {
  ImportChangeDto,
  ImportSampleDto,
  ImportSampleVariantDto,
} from '#modules/product-files/import-preview.dto.js';
import { MAX_CHANGES } from '#modules/product-files/planning/preview.js';
import type { Visit } from '#web/kit/visit.js';
import { badge, card, link, muted, paragraph, table } from '#web/kit/widgets.js';

const FIELD_NAMES: Record<string, string | undefined> = {
  ...{ sku: 'SKU', isbn: 'ISBN', compareAtPrice: 'former price', weightGrams: 'weight in grams', imageId: 'image' },
  ...{
    categoryId: 'category',
    categoryIds: 'further categories',
    seoTitle: 'SEO title',
    seoDescription: 'SEO description',
  },
};

export function changesCard(changes: ImportChangeDto[], isDryRun: boolean): Html | false {
  const fieldName = (field: string): string =>
    FIELD_NAMES[field] ?? field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  const valueOf = (text: string | null, field: string): Html | string =>
    [text].find(Boolean) ?? muted(field === 'stock' ? 'Not tracked' : 'None');
  return (
    changes.length > 0 &&
    card(
      isDryRun ? 'What will change' : 'What changed',
      changes.length === MAX_CHANGES && paragraph(muted(`The first ${MAX_CHANGES}.`)),
      table(changes, [
        [
          'Product',
          ({ productId, product, variant }) =>
            html`${link(`/admin/products/${productId}`, product)} ${variant && muted(variant)}`,
        ],
        ['Field', ({ field }) => fieldName(field)],
        ['Old', ({ from, field }) => valueOf(from, field)],
        ['New', ({ to, field }) => valueOf(to, field)],
      ]),
    )
  );
}

export function samplesCard(visit: Visit, samples: ImportSampleDto[]): Html | false {
  const priceOf = ({ price, compareAtPrice }: ImportSampleVariantDto): Html | string =>
    price === null
      ? 'Not for sale'
      : html`${visit.format.money(price)}
        ${compareAtPrice !== null && html`<s>${visit.format.money(compareAtPrice)}</s>`}`;
  const sampleOf = ({ name, status, category, imageUrl, variants, variantCount }: ImportSampleDto): Html =>
    html`<h3>${name}</h3>
      ${imageUrl && html`<img src="${imageUrl}" alt="" height="96" loading="lazy" referrerpolicy="no-referrer" />`}
      <p>
        ${badge(status)} ${category}
        ${variantCount > variants.length && muted(`${variants.length} of its ${variantCount} variants`)}
      </p>
      ${table(
        variants,
        [
          ['Variant', ({ sku, options }) => [...Object.values(options), sku].filter(Boolean).join(' · ') || '–'],
          ['Price', priceOf, 'number'],
          ['Stock', ({ stock }) => stock ?? 'Not tracked', 'number'],
        ],
        'No variants.',
      )}`;
  return samples.length > 0 && card('The first products', samples.map(sampleOf));
}

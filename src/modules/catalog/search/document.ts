import { toIsbn10 } from '../products/isbn.js';
import { Product } from '../products/product.entity.js';
import { Variant } from '../variants/variant.entity.js';
import { SearchDocument } from './search-document.entity.js';
import { keyOf, termsOf, wordGroups, wordsOf } from './words.js';

/** The first letter of a term says where its word stands, so that the index can tell without reading the row. */
export const ZONES = {
  name: 'n',
  /** A whole name, SKU, barcode or ISBN, as `keyOf` writes it. */
  key: 'k',
  /** Codes, options, attributes and tags, which LABEL_WEIGHTS tell apart. */
  label: 'l',
  description: 'd',
} as const;

export const LABEL_WEIGHTS = { code: 'A', option: 'B', attribute: 'C', tag: 'D' } as const;

/** These two keep a document well under PostgreSQL's limit for a tsvector. */
const MAX_DESCRIPTION_WORDS = 3000;
const MAX_BYTES = 800_000;

type Searched = 'id' | 'name' | 'status' | 'description' | 'descriptionFormat' | 'author' | 'isbn' | 'tags';

export interface SearchedProduct extends Pick<Product, Searched | 'attributes' | 'categoryId' | 'categoryIds'> {
  variants: Pick<Variant, 'sku' | 'barcode' | 'options' | 'archived'>[];
}

/** A category is in a document by its id, so that renaming or moving it changes no document. */
export function categoryTerm(id: string): string {
  return `c${id.slice(-12)}`;
}

/** What ranked search knows of a product. A word is kept once, for the weightiest place that it stands in. */
export function documentOf(product: SearchedProduct): { document: SearchDocument; words: Iterable<string> } {
  const { id, name, status, author, isbn } = product;
  const offered = product.variants.filter((variant) => !variant.archived);
  const codes = [...offered.flatMap(({ sku, barcode }) => [sku, barcode]), isbn, isbn && toIsbn10(isbn)]
    .filter((code) => typeof code === 'string')
    .map(wordsOf);
  const nameGroups = wordGroups(name);
  const nameWords = nameGroups.flat();

  const terms = [product.categoryId, ...product.categoryIds].flatMap((one) => (one ? categoryTerm(one) : []));
  const words = new Set<string>();
  const add = (zone: string, found: string[], weight = ''): void => {
    for (const word of found) {
      if (!words.has(word)) terms.push(zone + word + (weight && `:1${weight}`));
      words.add(word);
    }
  };
  const addLabels = (labels: string[], weight: string): void => {
    for (const label of new Set(labels)) add(ZONES.label, termsOf(wordGroups(label), true), weight);
  };

  add(ZONES.name, termsOf(nameGroups, true));
  for (const whole of [nameWords, ...codes]) terms.push(ZONES.key + keyOf(whole));
  addLabels(author ? [author] : [], LABEL_WEIGHTS.code);
  addLabels(
    offered.flatMap(({ options }) => Object.values(options)),
    LABEL_WEIGHTS.option,
  );
  add(ZONES.label, termsOf(codes.flat().map((word) => [word])), LABEL_WEIGHTS.code);
  addLabels(Object.values(product.attributes).flat(), LABEL_WEIGHTS.attribute);
  addLabels(product.tags, LABEL_WEIGHTS.tag);
  add(ZONES.description, [...new Set(termsOf(wordGroups(plainText(product))))].slice(0, MAX_DESCRIPTION_WORDS));

  let bytes = 0;
  // A UTF-16 unit takes at most three bytes.
  const kept = terms.filter((term) => (bytes += 3 * term.length + 8) <= MAX_BYTES);
  return {
    document: { productId: id, status, nameWords: Math.max(1, new Set(nameWords).size), terms: kept.join(' ') },
    words,
  };
}

function plainText({ description, descriptionFormat }: SearchedProduct): string {
  // It is sanitized, so every < starts a tag.
  return descriptionFormat === 'html' ? description.replace(/<[^>]*>|&#?\w+;/g, ' ') : description;
}

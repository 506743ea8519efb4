import { fold } from '#core/common/fold.js';
import type { CodeOwner } from '#modules/catalog/bulk/bulk.service.js';
import { optionsKey } from '#modules/catalog/variants/options.js';
import type { ImportedProduct } from '../imported-product.entity.js';
import type { Draft, DraftVariant, Keys } from '../reading/draft.js';

export interface Known {
  /** The products that files of this kind have brought in, oldest first. */
  previous: Pick<ImportedProduct, 'productId' | keyof Keys>[];
  slugs: Map<string, string>;
  skus: Map<string, CodeOwner>;
  isbns: Map<string, CodeOwner>;
}

/**
 * Maps each draft to the id of the existing product that it matches, if any. The most reliable keys are tried first.
 */
export function matchProducts(drafts: Draft[], known: Known): Map<Draft, string> {
  const matches = new Map<Draft, string>();
  const claimed = new Set<string>();
  const pass = (find: (draft: Draft) => string | undefined): void => {
    for (const draft of drafts) {
      const id = matches.has(draft) ? undefined : find(draft);
      if (!id) continue;
      matches.set(draft, id);
      claimed.add(id);
    }
  };
  const byKey = (name: keyof Keys, usable: (draft: Draft, code: string | null) => boolean = () => true): void => {
    const waiting = new Map<string | null, Known['previous']>();
    for (const row of known.previous.toReversed()) {
      if (row[name] !== null && !claimed.has(row.productId) && !waiting.get(row[name])?.push(row))
        waiting.set(row[name], [row]);
    }
    pass((draft) => {
      const rows = waiting.get(draft.keys[name]);
      const next = rows?.at(-1);
      return next && usable(draft, next.code) ? rows?.pop()?.productId : undefined;
    });
  };

  byKey('exact');
  pass(({ slug }) => [known.slugs.get(slug ?? '')].find((id) => id && !claimed.has(id)));
  // The same code under the same name is the same item, wherever it came from. Several rows of a list may be the
  // variants of one product, but two handles are two products.
  pass(({ name, isbn, slug, variants }) => {
    const codeOwners = [known.isbns.get(isbn ?? ''), ...variants.map(({ sku }) => known.skus.get(sku ?? ''))];
    const isRow = slug === undefined && variants[0]?.options === undefined;
    return codeOwners.find(
      (codeOwner) => codeOwner && fold(codeOwner.name) === fold(name) && (isRow || !claimed.has(codeOwner.productId)),
    )?.productId;
  });
  byKey('code');
  // One name with two codes is two items.
  byKey('name', (draft, code) => code === null || draft.keys.code === null);
  return matches;
}

/** Sorts a file's variants by the store's products: that of their handle if they have one, or else that of their SKU. */
export function matchUpdates(drafts: Draft[], known: Known): { id?: string; variants: DraftVariant[] }[] {
  const handles = new Map(known.previous.map(({ code, productId }) => [code, productId]));
  const groups = new Map<string | undefined, DraftVariant[]>();
  for (const { slug, keys, variants } of drafts) {
    const byHandle = slug === undefined ? undefined : (handles.get(keys.code) ?? known.slugs.get(slug));
    for (const variant of variants) {
      const id = byHandle ?? known.skus.get(variant.sku ?? '')?.productId;
      if (!groups.get(id)?.push(variant)) groups.set(id, [variant]);
    }
  }
  return [...groups].map(([id, variants]) => ({ id, variants }));
}

interface Matchable {
  sku?: string | null;
  options?: Record<string, string>;
}

/** Maps each of the file's variants to the stored variant that it matches, if any. */
export function matchVariants<Given extends Matchable, Stored extends Matchable>(
  given: Given[],
  stored: Stored[],
): Map<Given, Stored> {
  const optionsOf = ({ options }: Matchable): string => optionsKey(options);
  const matches = new Map<Given, Stored>();
  const free = new Set(stored);
  const keyFunctions: ((variant: Matchable) => string | null | undefined)[] = [
    (variant) => `${variant.sku ?? ''}\n${optionsOf(variant)}`,
    (variant) => variant.sku,
    optionsOf,
    () =>
      given.length === 1 && stored.length === 1 && !(given[0]?.sku && stored[0]?.sku) ? 'the only one' : undefined,
  ];
  for (const keyOf of keyFunctions) {
    if (matches.size === given.length) break;
    const waiting = new Map<ReturnType<typeof keyOf>, Stored[]>();
    for (const variant of [...free].reverse()) {
      const key = keyOf(variant);
      if (!waiting.get(key)?.push(variant)) waiting.set(key, [variant]);
    }
    for (const variant of given) {
      const own = matches.has(variant) ? undefined : keyOf(variant);
      const match = own ? waiting.get(own)?.pop() : undefined;
      if (!match) continue;
      matches.set(variant, match);
      free.delete(match);
    }
  }
  return matches;
}

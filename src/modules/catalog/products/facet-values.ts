export type FacetKind = 'option' | 'attribute';

/** Stands between a name and its value. */
export const FACET_SEPARATOR = '\u001f';

/** What the values of one option or attribute start with, up to the separator. */
export function facetName(kind: FacetKind, name: string): string {
  return kind.charAt(0) + name;
}

/** One value of an option or an attribute, as `products.facet_values` holds it. */
export function facetValue(kind: FacetKind, name: string, value: string): string {
  return facetName(kind, name) + FACET_SEPARATOR + value;
}

export function parseFacetValue(text: string): { kind: FacetKind; name: string; value: string } {
  const end = text.indexOf(FACET_SEPARATOR);
  return { kind: text.startsWith('o') ? 'option' : 'attribute', name: text.slice(1, end), value: text.slice(end + 1) };
}

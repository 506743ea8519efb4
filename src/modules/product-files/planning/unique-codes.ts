import type { CodeOwner } from '#modules/catalog/bulk/bulk.service.js';

/** A row's request for a unique code: a variant's SKU or a product's ISBN. */
export interface Claim {
  row: number;
  /** What it has in the store now. */
  held: string | null;
  wanted: string | null;
}

/**
 * Maps each refused claim to the code's owner. A code stays with its current owner unless the file changes it there;
 * otherwise the first row that asks gets it.
 */
export function refusedClaims<T extends Claim>(claims: T[], codeOwners: Map<string, CodeOwner>): Map<T, string> {
  const refused = new Map<T, string>();
  const owners = new Map<string, string>([...codeOwners].map(([code, { name }]) => [code, `"${name}" in the store`]));
  for (const { held, wanted, row } of claims) {
    if (held !== null && held === wanted) owners.set(held, `row ${row}`);
    else if (held !== null) owners.delete(held);
  }
  for (const claim of claims.toSorted((a, b) => a.row - b.row)) {
    if (claim.wanted === null || claim.wanted === claim.held) continue;
    const owner = owners.get(claim.wanted);
    if (owner) refused.set(claim, owner);
    else owners.set(claim.wanted, `row ${claim.row}`);
  }
  return refused;
}

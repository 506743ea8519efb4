import type { Holder } from '#modules/catalog/bulk/bulk.service.js';

/** A variant that wants a SKU, or a product that wants an ISBN. */
export interface Claim {
  row: number;
  /** What it has in the store now. */
  held: string | null;
  wanted: string | null;
}

/**
 * The claims that must be refused, each with its reason. A code stays with the one that has it, unless that one takes
 * another; otherwise the first row gets it.
 */
export function refusedClaims<T extends Claim>(claims: T[], holders: Map<string, Holder>): Map<T, string> {
  const refused = new Map<T, string>();
  const owners = new Map<string, string>([...holders].map(([code, { name }]) => [code, `"${name}" in the store`]));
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

import { fold, isPlainAscii, truncate } from './fold.js';

export const MAX_SLUG = 200;
export const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** How a resource is addressed. It doubles as a TypeORM `where`. */
export type IdOrSlug = { id: string } | { slug: string };

export function idOrSlug(text: string): IdOrSlug {
  return UUID.test(text) ? { id: text.toLowerCase() } : { slug: text.normalize('NFC') };
}

/** Lower-case words of any script, joined by hyphens or underscores, that cannot be taken for an id. */
export function isSlug(text: string): boolean {
  return (
    /^[\p{L}\p{M}\p{N}]+([-_]+[\p{L}\p{M}\p{N}]+)*$/u.test(text) && text === text.toLowerCase() && !UUID.test(text)
  );
}

/** Latin letters lose their accents; other scripts stay as they are written. */
export function slugify(name: string, fallback: string): string {
  const bare = name
    .replace(/['’™℠]|\p{Default_Ignorable_Code_Point}/gu, '')
    .normalize('NFKC')
    .toLowerCase();
  const plain = isPlainAscii(bare) ? bare : bare.replace(/\p{sc=Latin}\p{M}*/gu, fold);
  // Leaves room for a suffix such as -2.
  const slug =
    truncate(plain, MAX_SLUG - 20)
      .match(/[\p{L}\p{M}\p{N}]+/gu)
      ?.join('-') ?? '';
  return isSlug(slug) ? slug : [fallback, slug].filter(Boolean).join('-');
}

/** `base`, or else the first of `base-2`, `base-3`, … that is not taken. */
export function firstFreeSlug(base: string, taken: Pick<Set<string>, 'has'>, from = 2): string {
  let slug = base;
  for (let number = from; taken.has(slug) || !isSlug(slug); number++) slug = `${base}-${number}`;
  return slug;
}

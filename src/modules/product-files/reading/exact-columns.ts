import { headerKey, type Vocabulary } from './headers.js';

const keyOf = (header: string): string => (header.length > 200 ? '' : headerKey(header));

/**
 * Maps fields to the columns of an export, whose headers are fixed but for case, punctuation and a note in brackets. In
 * a header, `#` stands for a number and `*` for any words. Each such column is a field of its own: `image.2`.
 */
export function exactColumns(headers: string[], vocabulary: Vocabulary): Map<string, number> {
  const columns = new Map<string, number>();
  const used = new Set<number>();
  const take = (field: string, index: number): void => {
    if (index < 0 || columns.has(field) || used.has(index)) return;
    columns.set(field, index);
    used.add(index);
  };
  const names = Object.entries(vocabulary).flatMap(([field, list]) => list.split(',').map((name) => ({ field, name })));
  const keys = headers.map(keyOf);

  for (const among of [keys, headers.map((header) => keyOf(header.slice(0, 200).replace(/[([（［].*/s, '')))]) {
    for (const { field, name } of names) {
      const key = /[#*]/.test(name) ? undefined : headerKey(name);
      take(
        field,
        among.findIndex((other, index) => other === key && !used.has(index)),
      );
    }
  }
  for (const { field, name } of names.filter((one) => /[#*]/.test(one.name))) {
    const pattern = new RegExp(
      `^${name
        .split(/[#*]/)
        .map(headerKey)
        .join(name.includes('#') ? '(\\d+)' : '(.+)')}$`,
    );
    keys.forEach((key, index) => {
      const part = pattern.exec(key)?.[1];
      if (part) take(`${field}.${part}`, index);
    });
  }
  return columns;
}

import { fault, invalid } from '#core/common/common.errors.js';

type Lists = Record<string, string[]>;

/** Names with their values, one name to a line: `Size: S, M, L`. A backslash keeps a comma or a colon as text. */
export function toLines(lists: Lists): string {
  const line = ([name, values]: [string, string[]]): string =>
    `${name.replace(/[\\:]/g, '\\$&')}: ${values.map((value) => value.replace(/[\\,]/g, '\\$&')).join(', ')}`;
  return Object.entries(lists).map(line).join('\n');
}

/** Reads what `toLines` writes. A line that it cannot read is an error of `field`. */
export function fromLines(text: unknown, field: string): Lists {
  const plain = (part: string): string => part.replace(/\\(.)/g, '$1').trim();
  const lists = new Map<string, string[]>();
  for (const line of String(text)
    .split('\n')
    .filter((one) => one.trim())) {
    const [, name = '', rest = ''] = /^((?:\\.|[^\\:])+):(.*)$/s.exec(line) ?? [];
    const values = (rest.match(/(?:\\.|[^,])+/gs) ?? []).map(plain).filter(Boolean);
    if (values.length === 0)
      throw invalid(fault(field, 'invalid_format', 'must have a name, a colon and values on each line'));
    lists.set(plain(name), [...(lists.get(plain(name)) ?? []), ...values]);
  }
  return Object.fromEntries(lists);
}

/** A map whose texts may hold anything, line breaks too. An empty one is blank. */
export function toJson(map: object = {}): string {
  return Object.keys(map).length === 0 ? '' : JSON.stringify(map, undefined, 2);
}

export function fromJson(text: unknown, field: string): unknown {
  try {
    return JSON.parse(String(text).trim() || '{}');
  } catch {
    throw invalid(fault(field, 'invalid_format', 'must be JSON'));
  }
}

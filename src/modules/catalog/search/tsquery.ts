/** The text of a tsquery. The empty one matches nothing. */
export type TsQuery = string;

/** A term is made of letters and digits, so it needs no escaping. `flags` are `*` for a prefix, and weights. */
export function term(text: string, flags = ''): TsQuery {
  return flags ? `'${text}':${flags}` : `'${text}'`;
}

export function either(queries: TsQuery[]): TsQuery {
  const possible = [...new Set(queries)].filter(Boolean);
  return possible.length > 1 ? `(${possible.join('|')})` : (possible[0] ?? '');
}

export function every(queries: TsQuery[]): TsQuery {
  if (queries.includes('')) return '';
  const distinct = [...new Set(queries)];
  return distinct.length > 1 ? `(${distinct.join('&')})` : (distinct[0] ?? '');
}

export function except(query: TsQuery, excluded: TsQuery): TsQuery {
  if (query === excluded) return '';
  return query && excluded ? `(${query}&!${excluded})` : query;
}

/** It halves the list, since naming every combination would grow with the square of its length. */
export function allButOne(queries: TsQuery[]): TsQuery {
  if (queries.length <= 2) return either(queries);
  const [left, right] = [queries.slice(0, queries.length >> 1), queries.slice(queries.length >> 1)];
  return either([
    every([every(left), allButOne(right)]),
    left.length === 1 ? every(right) : every([allButOne(left), every(right)]),
  ]);
}

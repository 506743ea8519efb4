import { fault, invalid } from '#core/common/common.errors.js';

/** The filters that may be given several times, and then arrive as a list. */
const REPEATABLE = ['option', 'attribute'];

/**
 * Parses a query string strictly. Node's parser silently accepts broken escapes, which would change a filter's meaning.
 */
export function parseQueryString(text: string | null): Record<string, string | string[]> {
  const query = Object.create(null) as Record<string, string | string[]>;
  for (const pair of (text ?? '').split('&').filter(Boolean)) {
    const [rawName = '', ...rest] = pair.split('=');
    const name = decode(rawName, rawName);
    const before = query[name];
    if (before !== undefined && !REPEATABLE.includes(name))
      throw invalid(fault(name, 'duplicate', 'must be given only once'));
    const value = decode(rest.join('='), name);
    query[name] = before === undefined ? value : [before, value].flat();
  }
  return query;
}

function decode(text: string, field: string): string {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    throw invalid(fault(field, 'invalid_text', 'has a broken percent escape'));
  }
}

import { fault, invalid } from '#core/common/common.errors.js';

/**
 * Parses a query string strictly. Node's parser silently accepts broken escapes, which would change a filter's meaning.
 */
export function parseQueryString(text: string | null): Record<string, string> {
  const query = Object.create(null) as Record<string, string>;
  for (const pair of (text ?? '').split('&').filter(Boolean)) {
    const [rawName = '', ...rest] = pair.split('=');
    const name = decode(rawName, rawName);
    if (name in query) throw invalid(fault(name, 'duplicate', 'must be given only once'));
    query[name] = decode(rest.join('='), name);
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

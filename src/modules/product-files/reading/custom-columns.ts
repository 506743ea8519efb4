/** How the headers of custom fields start, in our own export. */
export const CUSTOM_HEADERS = { product: 'Custom Field: ', variant: 'Variant Custom Field: ' };
export type FileOwner = keyof typeof CUSTOM_HEADERS;

/** The columns of custom fields, declared or not. Each is known by its whole header. */
export function customColumns(headers: string[]): [string, number][] {
  const starts = Object.values(CUSTOM_HEADERS);
  return [...headers.entries()]
    .filter(([, header]) => starts.some((start) => header.startsWith(start)) && /^[ -~]{1,200}$/.test(header))
    .map(([index, header]) => [header, index]);
}

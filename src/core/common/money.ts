/** ISO 4217's currencies without two decimals. Intl follows everyday use instead, which differs for some. */
const DIGITS: [number, string][] = [
  [0, 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF'],
  [3, 'BHD IQD JOD KWD LYD OMR TND'],
  [4, 'CLF UYW'],
];

export function minorDigits(currency: string): number {
  return DIGITS.find(([, currencies]) => currencies.includes(currency))?.[0] ?? 2;
}

/** 1999 in USD is "19.99". */
export function toDecimal(minorUnits: number, currency: string): string {
  const digits = minorDigits(currency);
  const text = String(Math.abs(minorUnits)).padStart(digits + 1, '0');
  return (minorUnits < 0 ? '-' : '') + (digits === 0 ? text : `${text.slice(0, -digits)}.${text.slice(-digits)}`);
}

export function formatMoney(minorUnits: number, currency: string): string {
  return `${toDecimal(minorUnits, currency)} ${currency}`;
}

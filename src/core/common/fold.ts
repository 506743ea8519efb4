/** ASCII spellings of the letters and quotes that Unicode normalization does not decompose. */
const PLAIN: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ħ: 'h',
  ı: 'i',
  ς: 'σ',
  '‘': "'",
  '’': "'",
  '“': '"',
  '”': '"',
  '„': '"',
};
const SPECIAL = new RegExp(`[${Object.keys(PLAIN).join('')}]`, 'g');

/** Latin, Greek and Cyrillic accents, and Hebrew and Arabic vowel points. Other marks make a different letter. */
const ACCENTS = /[\u0300-\u036f\u05b0-\u05bd\u064b-\u0652]/g;

/** Lets callers skip Unicode normalization, which is slow. */
export function isPlainAscii(text: string): boolean {
  return !/[^ -~]/.test(text);
}

/** Text without case or accents. Done here, so that results do not depend on the database's locale. */
export function fold(text: string): string {
  if (isPlainAscii(text)) return text.toLowerCase();
  return text
    .replace(/[™℠]|\p{Default_Ignorable_Code_Point}/gu, '')
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .replace(SPECIAL, (letter) => PLAIN[letter] ?? letter)
    .normalize('NFC');
}

/** The first `count` characters. It never splits a surrogate pair. */
export function truncate(text: string, count: number): string {
  return text.length <= count ? text : Array.from(text).slice(0, count).join('');
}

import iconv from 'iconv-lite';

interface Language {
  encoding: string;
  /** Its letters beyond ASCII. */
  letters: string;
  /** Those whose bytes are rare in Windows-1252. */
  telling: RegExp;
  /** Words that its headers nearly always have. */
  headers: RegExp;
}

const LANGUAGES: Language[] = [
  { encoding: 'windows-1250', letters: 'ąćęłńóśźż', telling: /[ąłśźż]/, headers: /\b(nazwa|cena)\b/i },
  { encoding: 'windows-1250', letters: 'áčďéěíňóřšťúůýž', telling: /[ěřšťůýž]/, headers: /\b(n\xe1zev|nazev|cena)\b/i },
  { encoding: 'windows-1254', letters: 'âçğıîöşûüİ', telling: /[ğışİ]/, headers: /\bfiyat|[\xdc\xfc]r[\xdc\xfc]n/i },
];

/** German, French, Spanish, Portuguese, Italian with Catalan, Dutch, and the Nordic languages. */
const WESTERN = ['äöüßé', 'àâçéèêëîïôœùûü', 'áéíñóúü', 'àáâãçéêíóôõú', 'àçèéìíòóùú', 'éèëïöü', 'åäæéöø'];

/** ASCII, and the spaces, quotes, dashes and signs that all three code pages share. */
const NO_EVIDENCE = /[A-Za-z\x80\x84\x85\x92-\x94\x96\x97\x99\xa0\xa9\xab\xae\xb0\xbb\xd7]/g;

/** Windows-1250 or 1254, if the text is in one of their languages rather than in a Western one. */
export function centralCodePageOf(words: string[], start: string): string | undefined {
  // A cubic metre and an opening ¿ would be Polish letters.
  const kept = words.map((word) => word.replace(/^[cd]?m\xb3$|^\xbf(?=[A-Z])/, '')).filter((word) => word.length > 1);
  if (kept.filter((word) => /[A-Za-z]/.test(word)).length <= kept.length / 2) return undefined;
  const bytes = Buffer.from(kept.join('').replace(NO_EVIDENCE, ''), 'latin1');
  const lettersIn = (encoding: string): string[] =>
    (iconv.decode(bytes, encoding).match(/[\p{Lu}\p{Ll}]/gu) ?? []).map((one) =>
      one === 'İ' ? one : one.toLowerCase(),
    );
  const fitting = (letters: string[], alphabet: string): number =>
    letters.filter((one) => alphabet.includes(one)).length;

  const western = lettersIn('windows-1252');
  const bestWestern = Math.max(...WESTERN.map((alphabet) => fitting(western, alphabet)));
  const candidates = LANGUAGES.map(({ encoding, letters: alphabet, telling, headers }) => {
    const letters = lettersIn(encoding);
    const fits = fitting(letters, alphabet);
    const share = fits / bytes.length;
    const isNamed = headers.test(start) && share >= 0.7 && fits >= bestWestern;
    const isTold = share >= 0.95 && fits > bestWestern && telling.test(letters.join(''));
    return { encoding, score: isNamed ? 1 + share : isTold ? share : 0 };
  });
  return candidates.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)[0]?.encoding;
}

// Damages sample files at random, and reads each. It runs as a process of its own, so that its heap can be capped.
// Arguments: the seed and the number of files. It prints how many were read and refused, and what else happened.

import { DomainError } from '#core/common/domain-error.js';
import { textCell, workbookParts, zip } from './files.js';
import { SAMPLES } from './platform-samples.js';
import { csv, read, table } from './reading.js';

let state = Number(process.argv[2]);
const below = (limit) => Math.floor(((state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32) * limit);
const oneOf = (items) => items[below(items.length)];

const TABLES = [
  ...Object.values(SAMPLES),
  table(
    'Name | SKU | Price | Sale price | Stock | Visible | Size | Release date | Image\nMug | A | 4.50 | 3 | 7 | yes | S | 2020-02-29 | https://example.com/a',
  ),
  table('SKU | Price | Stock\nA | 4.50 | 7'),
  table(
    'Handle | Title | Body (HTML) | Option1 Value | Variant Price | Variant Grams | Product Category\na | A | <p>B</p> | S | 4.50 | 80 | C > D',
  ),
  table(
    'ID | Type | Name | Regular price | Sale price | Date sale price ends | Categories | Parent\n1 | variable | A | | | | B > C |\n2 | variation | | 4 | 3 | 2030-01-01 | | id:1',
  ),
];
const TEXTS = [
  ...[
    '"',
    '""',
    ',',
    ';',
    '\t',
    '\n',
    '\r',
    '\0',
    ' ',
    '|',
    '>',
    '=',
    ':',
    '(',
    '&amp;',
    '&#0;',
    '&#xD800;',
    '\uFEFF',
    'é',
    '€',
    '#REF!',
  ],
  ...[
    '-1',
    '1e99',
    '1,250',
    '9'.repeat(30),
    '0',
    'NaN',
    '__proto__',
    'constructor',
    'Total',
    'Price',
    '31/02/2020',
    '[ADD]5%',
    '<a ',
  ],
];
const MARKUP = [
  ...[
    '<row>',
    '</row>',
    '<c/>',
    '<c r="XFD1"><v>1</v></c>',
    '<c t="s"><v>-1</v></c>',
    '<c s="1"><v>1e300</v></c>',
    '<c><v>x</v></c>',
  ],
  ...[
    '<c s="2"><v>7</v></c>',
    '<c><f/></c>',
    '<row r="1e99"/>',
    '<row r="x"><c><v>1</v></c></row>',
    '<rPh>',
    '<!DOCTYPE a>',
    '&x;',
    '_xD800_',
  ],
];
const STYLES = `<numFmts><numFmt numFmtId="164" formatCode="&quot;A-&quot;000;@"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs>`;

const piece = (pieces) => oneOf(pieces).repeat(oneOf([1, 1, 1, 1, 2, 50, 20_000]));
const repeated = (value, change) => Array.from({ length: 1 + below(4) }).reduce(change, value);

function damageText(text, pieces) {
  const at = below(text.length + 1);
  return (
    text.slice(0, at) +
    oneOf([piece(pieces), piece(pieces), '', text.slice(below(text.length))]) +
    text.slice(at + oneOf([0, 0, 1, below(40)]))
  );
}

function damageCell(rows) {
  const index = below(rows.length);
  const [row, at] = [rows[index], below(rows[index].length)];
  return rows.with(index, row.with(at, oneOf([piece(TEXTS), row[at] + piece(TEXTS), oneOf(oneOf(rows)), ''])));
}

const damageByte = (bytes) =>
  below(8) === 0
    ? bytes.subarray(0, below(bytes.length))
    : bytes.length > 0
      ? bytes.with(below(bytes.length), below(256))
      : bytes;

function partsOf(rows) {
  const cell = (text) =>
    /^-?[\d.]+$/.test(text)
      ? `<c s="${oneOf([0, 0, 0, 1, 2])}"><v>${text}</v></c>`
      : textCell(text.replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`));
  return workbookParts(
    rows.map((row) => row.map(cell)),
    { styles: STYLES },
  );
}

function damagePart(parts) {
  const name = oneOf([...Object.keys(parts), ...Array(5).fill('xl/worksheets/sheet1.xml')]);
  const tags = parts[name].split(/(?=<(?:c|row)[ >])/);
  const xml = below(2)
    ? damageText(parts[name], MARKUP)
    : tags.toSpliced(1 + below(tags.length), below(2), piece(MARKUP)).join('');
  return { ...parts, [name]: xml };
}

const KINDS = [
  (rows) => csv(repeated(rows, damageCell), oneOf([',', ';', '\t'])),
  (rows) => repeated(csv(rows), (text) => damageText(text, TEXTS)),
  (rows) => repeated(Buffer.from(csv(rows)), damageByte),
  (rows) => zip(partsOf(repeated(rows, damageCell))),
  (rows) => zip(damagePart(partsOf(rows))),
  async (rows) => repeated(await zip(partsOf(rows)), damageByte),
];

/** PostgreSQL takes no NUL and no half of a character, and every figure is a whole number that is not negative. */
function assertStorable(key, value) {
  const isBad =
    typeof value === 'string'
      ? value.includes('\0') || !value.isWellFormed()
      : typeof value === 'number' && !(Number.isSafeInteger(value) && value >= 0);
  if (isBad) throw new Error(`${key} is ${JSON.stringify(String(value).slice(0, 80))}`);
  return value;
}

const outcome = { read: 0, refused: 0, faults: [] };
for (let index = 0; index < Number(process.argv[3]); index++) {
  const file = await oneOf(KINDS)(oneOf(TABLES));
  try {
    JSON.stringify(await read(file, { weightUnit: 'kg' }), assertStorable);
    outcome.read++;
  } catch (error) {
    if (error instanceof DomainError && error.kind.code === 'unreadable_file') outcome.refused++;
    else outcome.faults.push(`file ${index}: ${error.stack}`);
  }
}
console.log(JSON.stringify(outcome));

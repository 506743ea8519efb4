import ExcelJS from 'exceljs';
import { textCell, workbook, workbookParts, zip } from '../../../../test/support/files.js';
import { read } from '../../../../test/support/reading.js';

const sheetOf = async (headers, rows, more = {}) =>
  read(await zip(workbookParts([headers.map(textCell), ...rows], more)));

it.each([
  ['a formula without a value', '<c><f>A1</f></c>'],
  ['a formula with an empty value', '<c><f>A1</f><v/></c>'],
  ['an error', '<c t="e"><f>A1</f><v>#REF!</v></c>'],
  ["an error's text", textCell('#N/A')],
])('reads nothing from %s, and doubts the product', async (_, cell) => {
  const { products, warnings } = await sheetOf(
    ['Name', 'Description', 'Stock', 'In stock'],
    [[textCell('Mug'), cell, cell, textCell('yes')], [cell]],
  );

  expect(products).toMatchObject([{ isDoubtful: true, variants: [{ stock: undefined }] }]);
  expect(products[0].description).toBeUndefined();
  expect(warnings.toSorted()).toEqual(['2 Description', '2 Stock', '3 Name', '3 Name']);
});

it('takes a formula that gives empty text for a blank', async () => {
  const { variants, warnings } = await sheetOf(
    ['Name', 'Stock'],
    [[textCell('Mug'), '<c t="str"><f>""</f><v></v></c>']],
  );
  expect([variants[0].stock, warnings]).toEqual([null, []]);
});

it.each([
  [false, 43_890, '2020-02-29'],
  [true, 42_428, '2020-02-29'],
  [false, 1997, '1905-06-19'],
  [false, 15, '1900-01-15'],
  [false, -30_688, '1815-12-23'],
])('reads a date (1904: %s) from %d', async (date1904, serial, day) => {
  const more = {
    properties: `<workbookPr date1904="${date1904}"/>`,
    styles: '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs>',
  };
  const { products } = await sheetOf(
    ['Name', 'Release date'],
    [[textCell('Emma'), `<c s="1"><v>${serial}</v></c>`]],
    more,
  );
  expect(products[0].publishedOn).toBe(day);
});

it('leaves out phonetic runs, shared or inline', async () => {
  const text = '<r><t>茶</t></r><rPh><t>チャ</t></rPh><r><t>碗</t></r>';
  const rows = [['<c t="s"><v>0</v></c>', `<c t="inlineStr"><is>${text}</is></c>`]];
  expect((await sheetOf(['Name', 'Author'], rows, { strings: `<si>${text}</si>` })).products).toMatchObject([
    { name: '茶碗', author: '茶碗' },
  ]);
});

it.each([
  ['"AB-"0000', 'AB-0071'],
  ['00000;@', '00071'],
  ['[Blue]00\\-00', '00-71'],
  ['0" boxes"', '71 boxes'],
  ['#,##0.00', '71'],
])('shows a code in the format %s, and a quantity as its number', async (format, sku) => {
  const file = await workbook(
    [
      ['Name', 'SKU', 'Stock'],
      ['Mug', 71, 71],
    ],
    (sheet) => (sheet.getRow(2).numFmt = format),
  );
  expect((await read(file)).variants).toMatchObject([{ sku, stock: 71 }]);
});

it("stops at another currency in a price's format, and takes no date for a price", async () => {
  const priced = (format) =>
    workbook(
      [
        ['Name', 'Price'],
        ['Mug', 45_000],
      ],
      (sheet) => (sheet.getCell('B2').numFmt = format),
    );
  await expect(read(await priced('#,##0.00 [$€-407]'))).rejects.toThrow('row 2 has "€"');
  expect((await read(await priced('[$$-409]#,##0.00'))).variants).toMatchObject([{ price: 4_500_000 }]);
  expect(await read(await priced('d. mmm'))).toMatchObject({ variants: [{ price: null }], warnings: ['2 Price'] });
});

it('finds the products behind notes, and names the sheets that it leaves', async () => {
  const book = new ExcelJS.Workbook();
  book.addWorksheet('Read me').addRow(['Fill in the next sheet.']);
  book.addWorksheet('Fields').addRows([
    ['Name', 'Description'],
    ['Price', 'What it sells for'],
  ]);
  for (const name of ['Mug', 'Cup'])
    book.addWorksheet(`${name}s`).addRows([
      ['Name', 'Price'],
      [name, 4],
    ]);

  const { products, problems } = await read(await book.xlsx.writeBuffer());

  expect(products).toMatchObject([{ name: 'Mug' }]);
  expect(problems[0].message).toBe('Only the sheet "Mugs" was read, and not "Fields", "Cups".');
});

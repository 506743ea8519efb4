import iconv from 'iconv-lite';
import { workbook, zip } from '../../../../test/support/files.js';
import { csv, read, table } from '../../../../test/support/reading.js';

const SHOPIFY = table(`
  Handle | Title | Body (HTML) | Type | Tags | Published | Option1 Name | Option1 Value | Variant SKU | Variant Inventory Qty | Variant Price | Variant Compare At Price | Variant Barcode | Image Src
  tee | Café tee | <p onclick="x()">Soft<script>x()</script></p> | Shirts | new, cotton | true | Size | S | 0071 | 3 | 1234.50 | 1300.00 | 0012 | https://example.com/a.jpg
  tee | | | | | | | M | T-M | | 19.99 | | | javascript:x()
  tee | | | | | | | | | | | | | https://example.com/b.jpg
  pin | Pin, 2" | | | | false | Title | Default Title | P | 1200 | 0.50 | | |`);
const WOO = table(`
  ID | Type | SKU | Name | Published | Description | In stock? | Stock | Sale price | Regular price | Categories | Parent | Attribute 1 name | Attribute 1 value(s)
  3 | variation | H-R | Hood - Red | 1 | | 1 | 1200 | 15.00 | 1234.50 | | id:1 | Colour | Red
  1 | variable | H | Café hood | 1 | One\\nTwo | 1 | | | | Wear > Tops\\, warm | | Colour | Red, Blue
  4 | variation | H-B | Hood - Blue | 0 | | 0 | | | 19.99 | | H | Colour | Blue
  5 | simple, virtual | 0071 | Song | -1 | | 1 | | | 0.50 | | | |`);
const LIST = table(`
  SKU | Name | Price | Stock | Category
  0071 | Café table | 1234.50 | 1200 | Furniture
  B | Pipe, 2" | 19.99 | 3 |
  C | Peg | 0.50 | |`);

describe('Shopify', () => {
  it('gives variants, options, images, status, tags, categories and safe HTML', async () => {
    const { format, products } = await read(csv(SHOPIFY));

    expect(format).toBe('shopify');
    expect(products).toMatchObject([
      {
        ...{ slug: 'tee', name: 'Café tee', description: '<p>Soft</p>', descriptionFormat: 'html', status: 'active' },
        ...{ category: { name: 'Shirts' }, tags: ['new', 'cotton'] },
        images: [{ url: 'https://example.com/a.jpg' }, { url: 'https://example.com/b.jpg' }],
        variants: [
          { sku: '0071', barcode: '0012', options: { Size: 'S' }, price: 123_450, compareAtPrice: 130_000, stock: 3 },
          { options: { Size: 'M' }, price: 1999, stock: null },
        ],
      },
      { name: 'Pin, 2"', status: 'draft', variants: [{ price: 50, stock: 1200 }] },
    ]);
    expect(products[1].variants[0].options).toEqual({});
  });

  it('has newer headers too', async () => {
    const { products } = await read(
      'Title,URL handle,Product category,Status,SKU,Price,Compare-at price,Inventory quantity\nCap,cap,Wear > Hats,Archived,C,5,6,7',
    );
    expect(products).toMatchObject([
      {
        status: 'archived',
        category: { name: 'Hats' },
        variants: [{ sku: 'C', price: 500, compareAtPrice: 600, stock: 7 }],
      },
    ]);
  });

  it('keeps both variants of a repeated option combination', async () => {
    const { variants, warnings } = await read(
      'Handle,Title,Option1 Name,Option1 Value,Variant Price\na,A,Size,S,1\na,,,S,2',
    );
    expect([variants.length, warnings]).toEqual([2, ['3 Option1 Value']]);
  });
});

describe('WooCommerce', () => {
  it('finds parents by id or SKU in any order, and takes sale prices', async () => {
    const { format, products } = await read(csv(WOO));

    expect(format).toBe('woocommerce');
    expect(products).toMatchObject([
      {
        ...{ name: 'Café hood', description: 'One\nTwo', category: { name: 'Tops, warm' }, status: 'active' },
        variants: [
          {
            sku: 'H-R',
            options: { Colour: 'Red' },
            price: 1500,
            compareAtPrice: 123_450,
            stock: 1200,
            archived: false,
          },
          { sku: 'H-B', price: 1999, compareAtPrice: null, stock: 0, archived: true },
        ],
      },
      { name: 'Song', status: 'draft', variants: [{ price: 50, stock: null }] },
    ]);
  });

  it('skips grouped and external products, and keeps a variation without its parent', async () => {
    const { products, warnings } = await read(
      'Type,SKU,Name,Regular price,Parent\ngrouped,G,Set,,\nexternal,E,Away,1,\nvariation,V,Lost,2,gone',
    );
    expect([products.map(({ name }) => name), warnings]).toEqual([['Lost'], ['2 Type', '3 Type', '4 Parent']]);
  });

  it.each([true, false])('is known by its shape in a language that is not known (newer columns: %s)', async (newer) => {
    const filler = (count) => Array(count).fill(['Muu', '', '']);
    const columns = [
      ...[
        ['Tunnus', '1', '2'],
        ['Tyyppi', 'variable', 'variation'],
        ['Koodi', 'P', 'P-1'],
        ...(newer ? [['Viivakoodi', '', '123']] : []),
      ],
      ...[
        ['Nimi', 'Paita', 'Paita - S'],
        ['Julkaistu', '1', '1'],
        ...filler(1),
        ['Näkyvyys', 'visible', 'visible'],
        ...filler(1),
        ['Kuvaus', 'Pehmeä', ''],
      ],
      ...[...filler(4), ['Varastossa?', '1', '1'], ['Varasto', '', '4'], ...filler(newer ? 3 : 2)],
      ...['Paino (kg)', 'Pituus (cm)', 'Leveys (cm)', 'Korkeus (cm)'].map((header) => [header, '', '']),
      ...[
        ...filler(2),
        ['Ale', '', '7,5'],
        ['Hinta', '', '9,9'],
        ['Osastot', 'Vaatteet', ''],
        ...filler(5),
        ['Ylätaso', '', 'P'],
        ...filler(6),
      ],
      ...[
        ['Ominaisuus 1 nimi', 'Koko', 'Koko'],
        ['Ominaisuus 1 arvot', 'S, M', 'S'],
        ['Ominaisuus 1 näkyy', '1', ''],
        ['Ominaisuus 1 yleinen', '1', '1'],
      ],
    ];

    const { products } = await read(csv([0, 1, 2].map((row) => columns.map((column) => column[row]))));

    expect(products).toMatchObject([
      {
        name: 'Paita',
        description: 'Pehmeä',
        category: { name: 'Vaatteet' },
        variants: [{ sku: 'P-1', options: { Koko: 'S' }, price: 750, compareAtPrice: 990, stock: 4 }],
      },
    ]);
  });
});

describe.each(Object.entries({ SHOPIFY, WOO, LIST }))('%s as people save it', (_, rows) => {
  const [header, ...body] = rows;
  const cells = (change) => [
    header,
    ...body.map((row) => row.map((cell, index) => (cell ? change(cell, header[index]) : cell))),
  ];
  const prices = (change) => cells((cell, name) => (/price/i.test(name) ? change(cell) : cell));
  const german = (price) => price.replace('.', ',').replace(/(\d)(\d{3},)/, '$1.$2');
  const essence = async (file) =>
    JSON.stringify((await read(file, { ignoreCurrency: true })).products, (key, value) =>
      key === 'row' || key === 'keys' ? undefined : value,
    );

  it.each(
    Object.entries({
      'a BOM and CRLF': () => `\uFEFF${csv(rows).replaceAll('\n', '\r\n')}`,
      'UTF-16 with tabs': () => iconv.encode(csv(rows, '\t'), 'utf-16le', { addBOM: true }),
      'UTF-16 without a BOM': () => iconv.encode(csv(rows), 'utf-16be'),
      'Windows-1252 with euro signs': () =>
        iconv.encode(
          csv(
            prices((price) => `${german(price)} €`),
            ';',
          ),
          'windows-1252',
        ),
      'decimal commas in quotes': () => csv(prices(german)),
      'thousands marks and dollars': () =>
        csv(
          cells((cell, name) =>
            /price/i.test(name) ? `$${cell.replace(/(\d)(\d{3}\.)/, '$1,$2')}` : cell.replace(/^1200$/, '1,200'),
          ),
        ),
      'spaces between thousands': () =>
        csv(
          prices((price) => `${german(price).replace('.', '\u00a0')} EUR`),
          ';',
        ),
      'a title above the header': () => `Price list; spring\nName,Our shop\n\n${csv(rows)}`,
      'empty and short rows': () => csv([header, [], ...body, ['', '', '']]).replace(/,+$/gm, ''),
      'the header again': () => csv([header, body[0], header.with(-1, 'Something else'), ...body.slice(1)]),
      'every row in quotes': () =>
        csv(
          csv(rows)
            .split('\n')
            .map((line) => [line]),
        ),
      'an apostrophe before every cell': () => csv(rows.map((row) => row.map((cell) => cell && `'${cell}`))),
      capitals: () => csv([header.map((name) => name.toUpperCase()), ...body]),
      'leading apostrophes': () => csv(cells((cell) => (/^-?[\d.]+$/.test(cell) ? `'${cell}` : cell))),
      'columns in reverse': () => csv(rows.map((row) => header.map((_, index) => row[index] ?? '').reverse())),
      'spaces after commas': () => csv(rows, ', '),
      'whole numbers with a point': () => csv(cells((cell) => cell.replace(/^(-?[1-9]\d*|0)$/, '$1.0'))),
      'a workbook': () =>
        workbook([['Spring'], [], ...cells((cell) => (/^-?[1-9][\d.]*$|^0\.\d+$/.test(cell) ? Number(cell) : cell))]),
    }),
  )('reads the same with %s', async (_, save) => {
    expect(await essence(await save())).toBe(await essence(csv(rows)));
  });
});

describe('a WooCommerce export of only some columns', () => {
  it.each([
    'Typ,Name,Angebotspreis,Regulärer Preis',
    'Tipo,Nome,Preço promocional,Preço',
    'Tipo,Nome,Prezzo in offerta,Prezzo di listino',
    'Type,Naam,Actieprijs,Reguliere prijs',
  ])('is understood under %s', async (header) => {
    expect(await read(`${header}\nsimple,Mug,3,4\ngrouped,Set,,`)).toMatchObject({
      format: 'woocommerce',
      variants: [{ price: 300, compareAtPrice: 400 }],
    });
  });
});

describe('a plain list', () => {
  const names = async (file) => (await read(file, { ignoreCurrency: true })).products.map(({ name }) => name);

  it('takes no product for a header', async () => {
    const file = 'Name;Category;Price;Stock\nLager;Artikel;4 €;\nBook;Details;;\nItem;;ask;In stock';
    expect(await names(file)).toEqual(['Lager', 'Book', 'Item']);
  });

  it('knows a repeated header by its price or SKU cell alone', async () => {
    const file = 'SKU,Name,Price\nA,Mug,1\nNo.,Garden,Price\nB,Hoe,2\nSKU,Tools,Net 2024\nC,Saw,3';
    expect(await names(file)).toEqual(['Mug', 'Hoe', 'Saw']);
  });

  it('keeps the chosen columns below a repeated header', async () => {
    const file = 'Name,Price,Retail\nMug,1,2\nName,Price,Retail\nCup,3,4';
    expect((await read(file, { columns: { price: 'Retail' } })).variants).toMatchObject([
      { price: 200 },
      { price: 400 },
    ]);
  });

  it('skips totals that say what they add up, and no book for its title', async () => {
    const totals = ['Summe Küche', 'Gesamtwert', 'Total 2 items', 'Итого по разделу', 'Всего позиций: 2'];
    const file = `Title,Author,Price\nSum: a life,A. Bell,1\nTotal care,,2\n${totals.join(',,3\n')},,3`;
    expect(await names(file)).toEqual(['Sum: a life', 'Total care']);
  });

  it.each([
    'Name;Price (cost);Price (retail);Stock (min);Stock (now)',
    'Название;Цена (опт);Цена (розница);Вес;Остаток',
    'Название;Вес;Цена, руб. с НДС;Объём;Остаток',
    'Name;EK;Preis inkl. MwSt.;Gewicht;Verfügbare Menge',
    'Name;Price;;Weight;Stock\n;Wholesale;Retail;;',
  ])('takes the selling price and the stock under %j', async (header) => {
    expect((await read(`${header}\nMug;1;2;3;4`, {}, 'RUB')).variants).toMatchObject([{ price: 200, stock: 4 }]);
  });

  it('tells by its values whether "Item" is the SKU or the name', async () => {
    expect((await read('Item,Description\nK-100,Mug')).products).toMatchObject([
      { name: 'Mug', variants: [{ sku: 'K-100' }] },
    ]);
    expect(await names('Item,Description\nMug,Blue')).toEqual(['Mug']);
  });

  it.each(['12€50', '12,50 € TTC', '12,50 €*', 'S/ 12.50', '12,50 рублей', '12.50 pesos'])('reads %s', async (cell) => {
    expect((await read(`Name;Price\nMug;${cell}`, { ignoreCurrency: true })).variants).toMatchObject([{ price: 1250 }]);
  });

  it('merges no rows for a placeholder in place of their SKU', async () => {
    const { variants } = await read('SKU,Name,Price\n-,Mug,1\n-,Mug,2\nN/A,Cup,3');
    expect(variants.map(({ sku }) => sku)).toEqual([null, null, null]);
  });

  it('takes a quoted row apart, but not a name with commas', async () => {
    expect(await names('Name,Price,Stock\n"""Mug, big"",1,2"\n"Cup, red, small"')).toEqual([
      'Mug, big',
      'Cup, red, small',
    ]);
  });

  it.each(['Mug;100 р.', 'USBкабель;100'])('tells Windows-1251 from %s alone', async (row) => {
    expect((await read(iconv.encode(`Name;Price\n${row}`, 'windows-1251'), {}, 'RUB')).products).toMatchObject([
      { name: row.split(';')[0], variants: [{ price: 10_000 }] },
    ]);
  });

  it.each([
    'Product name,Item no.,EAN,ISBN,Author,Cost price,Price (USD),Qty,Category,Description',
    'Bezeichnung,Art.-Nr.,Strichcode,ISBN,Autor,EK-Preis,VK-Preis €,Bestand,Warengruppe,Beschreibung',
    "Désignation,Référence,Code-barres,ISBN,Auteur,Prix d'achat,Prix TTC,Quantité,Catégorie,Description",
    'Nombre,Código,Código de barras,ISBN,Autor,Precio de compra,Precio,Existencias,Categoría,Descripción',
    'Наименование,Артикул,Штрих-код,ISBN,Автор,Цена закупки,"Цена, руб.",Остаток,Категория,Описание',
  ])('is understood under %s', async (header) => {
    const text = `${header}\nN,S,123,0-306-40615-2,A,1,2,3,C,D`;
    const { products } = await read(iconv.encode(text, /Артикул/.test(text) ? 'windows-1251' : 'windows-1252'), {
      ignoreCurrency: true,
    });
    expect(products).toMatchObject([
      {
        name: 'N',
        isbn: '9780306406157',
        author: 'A',
        category: { name: 'C' },
        description: 'D',
        variants: [{ sku: 'S', barcode: '123', price: 200, stock: 3 }],
      },
    ]);
  });

  it('lists its headers when the name cannot be told, and takes a choice', async () => {
    const file = 'Thing,Price,Retail\nMug,1,2';
    await expect(read(file)).rejects.toThrow('--column name=HEADER). The headers are: "Thing", "Price", "Retail".');
    await expect(read(file, { columns: { name: 'Thng' } })).rejects.toThrow('There is no column "Thng"');
    expect(await read(file, { columns: { name: 'thing', price: 'Retail' } })).toMatchObject({
      columns: { name: 'Thing', price: 'Retail' },
      variants: [{ price: 200 }],
    });
  });

  it.each([
    ['Price', '', { price: null }],
    ['Price', 'on request', { price: null }],
    ['Price', '10-12', { price: null }],
    ['Price', '2 for 5', { price: null }],
    ['Price', '-3', { price: null }],
    ['Price', '1.0050', { price: 101 }],
    ['SKU', '', { sku: null }],
    ['SKU', '9.78E+12', { sku: null }],
    ['Barcode', '"4,03E+12"', { barcode: null }],
    ['Stock', '-2', { stock: 0 }],
    ['Stock', '2.9', { stock: 2 }],
    ['Stock', 'plenty', { stock: undefined }],
  ])('keeps a product whose %s is "%s", and warns', async (column, cell, expected) => {
    expect(await read(`Name,${column}\nMug,${cell}`)).toMatchObject({
      variants: [expected],
      warnings: [`2 ${column}`],
    });
  });

  it('does not track blank stock, unless the file says that there is none', async () => {
    const { variants } = await read('Name,Stock,Availability\nA,,In stock\nB,,Out of stock\nC,нет,\nD,5 pcs,');
    expect(variants.map(({ stock }) => stock)).toEqual([null, 0, 0, 5]);
  });

  it('makes one product of a repeated row, and skips rows without a name and totals', async () => {
    const { products, warnings } = await read(
      'SKU,Name,Price,Note\nA,Mug,1,\nA,Mug,2,\n,Cup,1,x\n,Cup,1,y\n,Cup,2,\nB,,1,\n,Total,8,\nT,Total,1,',
    );

    expect(products.map(({ row }) => row)).toEqual([2, 4, 6, 9]);
    expect(warnings.filter((warning) => warning.endsWith('Name'))).toEqual(['3 Name', '5 Name', '7 Name', '8 Name']);
  });

  it('follows a second header in other words and another order', async () => {
    const { products } = await read('Name,Price,Stock\nMug,1,2\nProduct,Qty,Unit price\nCup,3,4');
    expect(products).toMatchObject([{ name: 'Mug' }, { name: 'Cup', variants: [{ price: 400, stock: 3 }] }]);
  });

  it('swallows no row behind a stray quote, and takes no number from a shifted row', async () => {
    const { products, variants } = await read(
      'Name,Price,Body\n"Big pot,1,\n"Best" pan,2,"a, b"\n"Say "hi" to, mug",3,\n"Open,4,\nPipe 3",5,"two\nlines"\nJug,6,50,x',
    );

    expect(products.map(({ name }) => name)).toEqual([
      '"Big pot',
      '"Best" pan',
      'Say "hi" to, mug',
      '"Open',
      'Pipe 3"',
      'Jug',
    ]);
    expect(variants.map(({ price }) => price)).toEqual([100, 200, 300, 400, 500, null]);
  });

  it('decides the decimal mark for the whole column, or stops and names the option', async () => {
    const prices = async (cells, options = {}, currency = 'USD') =>
      (
        await read(`Name;Price\n${cells.map((cell, index) => `N${index};${cell}`).join('\n')}`, options, currency)
      ).variants.map(({ price }) => price);

    expect(await prices(['1.250', '3,5'])).toEqual([125_000, 350]);
    expect(await prices(['1.250', '3.5'])).toEqual([125, 350]);
    expect(await prices(['1.5', '2.5', '3,5'])).toEqual([150, 250, null]);
    await expect(prices(['7', '1.250'])).rejects.toThrow('row 3 has 1.250. Give it as "decimalMark"');
    await expect(prices(['1.5', '3,5'])).rejects.toThrow('decimalMark');
    expect(await prices(['1.250'], { decimalMark: ',' }, 'JPY')).toEqual([1250]);
    expect(await prices(['1.250'], { decimalMark: '.' }, 'KWD')).toEqual([1250]);
  });

  it("restores an ISBN's zeros only where its check digit agrees, and never expands one", async () => {
    const { products, variants } = await read(
      'Title,ISBN,Published date\nA,306406152,"Jul 3, 2014"\nB,306406153,1997.0\nC,9.780306406157E+12,31.12.2001\nD,80442957x,1/2/2003',
    );

    expect(products.map(({ isbn }) => isbn)).toEqual(['9780306406157', null, null, '9780804429573']);
    expect(products.map(({ publishedOn }) => publishedOn)).toEqual(['2014-07-03', '1997', '2001-12-31', '2003']);
    expect(variants[0].sku).toBe('9780306406157');
  });

  it("reads a workbook's numbers, formulas, dates, rich text and padded codes as they show", async () => {
    const name = { richText: [{ text: 'Big ' }, { text: 'mug', font: { bold: true } }] };
    const rows = [
      ['Name', 'SKU', 'EAN', 'Price', 'Release date'],
      [name, 71, 4_006_381_333_931, { formula: '1.1*3', result: 1.1 * 3 }, new Date('2020-02-29')],
      ['Cup', 'C', 4.03e12, 1.25],
    ];

    const { products, warnings } = await read(await workbook(rows, (sheet) => (sheet.getCell('B2').numFmt = '00000')));

    expect(products).toMatchObject([
      {
        name: 'Big mug',
        publishedOn: '2020-02-29',
        variants: [{ sku: '00071', barcode: '4006381333931', price: 330 }],
      },
      { variants: [{ barcode: null, price: 125 }] },
    ]);
    expect(warnings).toEqual(['3 EAN']);
  });
});

describe('a refusal', () => {
  /** An archive whose last part declares a gigabyte. */
  const bomb = async () => {
    const bytes = await zip({ 'xl/workbook.xml': '<workbook/>', 'xl/worksheets/sheet1.xml': 'x'.repeat(1000) });
    bytes.writeUInt32LE(2 ** 30, bytes.lastIndexOf('PK\x01\x02') + 24);
    return bytes;
  };

  it.each(
    Object.entries({
      'is empty': () => ' \n',
      'a PDF': () => '%PDF-1.7',
      'old Excel workbook': () => Buffer.from('d0cf11e0a1b11ae1', 'hex'),
      'not text': () => Buffer.from(Array.from({ length: 999 }, (_, index) => (index * 7) % 256)),
      'JSON, XML or HTML': () => '[{"name":"Mug"}]',
      'but not XLSX': () => zip({ 'word/document.xml': '<a/>' }),
      'workbook is damaged': async () => (await workbook(LIST)).subarray(0, 2000),
      'unpacks to more than 512 MiB': bomb,
      'more than 1000 columns': () => `Name${','.repeat(1000)}\nMug`,
      'more than 250000 rows': () => `Name\n${'1\n'.repeat(250_001)}`,
      'more than 1000 variants': () => `Handle,Title,Variant Price\n${'a,A,1\n'.repeat(1001)}`,
      'UTF-8 but for line 3': () => Buffer.concat([Buffer.from('Name\nCafé\nTh'), Buffer.from([0xe9])]),
      'encoding cannot be told': () => iconv.encode('Name\n陶器の茶碗\n木の箸、黒', 'shift_jis'),
    }),
  )('says that the file %s', async (cause, file) => {
    await expect(read(await file())).rejects.toThrow(cause);
  });

  it('of an encoding is settled by naming it', async () => {
    expect(
      (await read(iconv.encode('Name\n陶器の茶碗', 'shift_jis'), { encoding: 'shift_jis' })).products[0].name,
    ).toBe('陶器の茶碗');
  });
});

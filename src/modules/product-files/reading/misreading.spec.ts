import iconv from 'iconv-lite';
import { read } from '../../../../test/support/reading.js';

const first = async (file, options = {}, currency = 'USD') => (await read(file, options, currency)).variants[0];

describe('a plain list', () => {
  it.each([
    ['price', 'Name,Shelf tag\nMug,4.50'],
    ['price', 'Name,Webshop price gross\nMug,4'],
    ['price', 'Name,Price,Option price\nMug,0.0,4'],
    ['stock', 'Name,Price,Warehouse units\nMug,4,7'],
    ['stock', 'Name,Price,Remark\nMug,4,\nCup,4,sold out'],
    ['visibility', 'Name,Price,Display on site?\nMug,4,no'],
    ['visibility', 'Name,Price,Status\nMug,4,A\nCup,4,D'],
    ['visibility', 'Name,Price,Active,Visible in app\nMug,4,yes,no'],
    ['variants', 'Name,Price,Size\nTee,4,S\nTee,4,M'],
    ['variants', 'Name,Price,Colour\nTee,4,Red\n,4,Blue'],
    ['variants', 'title,price,item_group_id\nTee S,4,7\nTee M,4,7'],
  ])('is doubted for its %s in %j', async (what, file) => {
    expect((await read(file)).doubts).toEqual([expect.stringContaining(what)]);
  });

  it.each([
    'Title,Rating,Published,Page count,Publisher\nEmma,4.25,1815,474,Murray',
    'Name,Cost\nMug,2.10',
    'Name,Price,Stock,Order date\nMug,4,7,2026-01-02',
    'Name,Price,Reorder quantity,Quantity per box,Min stock\nMug,4,5,6,7',
    'Name,Price,Status,Tax status\nMug,4,New,taxable\nCup,4,Used,none',
    'Name,Price,Colour\nMug,4,Red\nCup,4,Blue',
  ])('is trusted in %j', async (file) => {
    expect((await read(file)).doubts).toEqual([]);
  });

  it('lists its unread columns, and is trusted once the choice is made', async () => {
    const file = 'Name,Price,Left,Size,Supplier\nMug,4,7,S,Acme';
    expect(await read(file)).toMatchObject({
      unreadColumns: ['Left', 'Size', 'Supplier'],
      doubts: [expect.any(String)],
    });
    for (const stock of ['Left', '']) expect((await read(file, { columns: { stock } })).doubts).toEqual([]);
  });

  it.each([
    ['Visible', ['Yes', 'No', '', '?', 'y'], ['active', 'draft', 'doubtful', 'doubtful', 'active']],
    ['Hidden', ['TRUE', 'FALSE', '', 'x'], ['draft', 'active', undefined, 'draft']],
    ['Status', ['published', 'Draft', 'archived', 'sold out'], ['active', 'draft', 'archived', undefined]],
    ['Aktywny', ['tak', 'nie'], ['active', 'draft']],
  ])('reads the column %s', async (header, cells, statuses) => {
    const { products } = await read(`Name,${header}\n${cells.map((cell, index) => `N${index},${cell}`).join('\n')}`);
    expect(products.map(({ status, isDoubtful }) => (isDoubtful ? 'doubtful' : status))).toEqual(statuses);
  });

  it.each([
    ['Name,Price,Sold out\nMug,4,yes', { stock: 0 }],
    ['Name,Price,Status\nMug,4,Out of stock', { stock: 0 }],
    ['title,price,availability\nMug,4.00 USD,out_of_stock', { stock: 0 }],
    ['Name,Price,Sale Price\nMug,4,3', { price: 300, compareAtPrice: 400 }],
    ['Name,Price,Sale Price\nMug,4,0', { price: 400, compareAtPrice: null }],
    ['title,price,sale_price,sale_price_effective_date\nMug,4,3,2020-01-01T00:00Z/2020-02-01T00:00Z', { price: 400 }],
    ['Name,Price (net cost),Stock (reorder level),Qty (per box)\nMug,1,2,3', { price: undefined, stock: undefined }],
    ['Name,Low stock level,Stock on hand\nMug,5,40', { stock: 40 }],
    ['Name,Price (EUR),Price (USD)\nMug,3,4', { price: 400 }],
  ])('reads %j', async (file, variant) => {
    expect(await first(file)).toMatchObject(variant);
  });

  it('doubts a price that is below its sale price', async () => {
    expect((await read('Name,Price,Sale Price\nMug,2,5')).products).toMatchObject([{ isDoubtful: true }]);
  });

  it.each([
    ['Nome prodotto;Codice;Prezzo di acquisto;Prezzo;Giacenza', 'Caffè già più buono', 'windows-1252'],
    ['Productnaam;Artikelcode;Inkoopprijs;Verkoopprijs;Voorraad', 'Crème brûlée', 'windows-1252'],
    ['Produto;Código;Preço de custo;Preço;Estoque', 'Pão de açúcar', 'windows-1252'],
    ['Nazwa;Kod;Cena zakupu;Cena;Ilość', 'Stół żółty', 'windows-1250'],
    ['Název;Kód;Nákupní cena;Cena;Skladem', 'Hrneček', 'windows-1250'],
    ['Ürün Adı;Stok Kodu;Alış Fiyatı;Fiyat;Stok', 'Çay bardağı', 'windows-1254'],
    ['Name;SKU;Cost;Price;Stock', 'Dřevěná lžíce', 'windows-1250'],
    ['Name;SKU;Cost;Price;Stock', 'İnce kaşık', 'windows-1254'],
    ['Name;SKU;Cost;Price;Stock', 'Cœur à 2 m³, Smørrebrød, ¿Qué?', 'windows-1252'],
  ])('is understood under %s with %s', async (header, name, encoding) => {
    expect(await read(iconv.encode(`${header}\n${name};S;1;2,50;3`, encoding))).toMatchObject({
      encoding,
      products: [{ name, variants: [{ sku: 'S', price: 250, stock: 3 }] }],
    });
  });

  it('takes a second header for no product, nor a cost below it for the price', async () => {
    const { products, variants } = await read(
      'Item,Price\nRice,1\nSpices,Price per 100 g\nCumin,2\nMace,Price on request\nItem,Cost\nSalt,3',
    );
    expect(products.map(({ name }) => name)).toEqual(['Rice', 'Cumin', 'Mace', 'Salt']);
    expect(variants.map(({ price }) => price)).toEqual([100, 200, null, null]);
  });

  it.each([
    'SKU,Name,Price,Stock\nB,"x, y, z\nw",2.50,3',
    'Name,Price,Stock\n"x, 1, 2\nw",2.50,3',
    'Author,Category,Name,Price,Stock\n"a,b,c,d,e\nf","g\nh",w,2.50,3',
  ])('keeps a quoted line break within its cell in %j', async (file) => {
    expect((await read(file)).products).toMatchObject([
      { name: expect.stringMatching(/w$/), variants: [{ price: 250, stock: 3 }] },
    ]);
  });
});

describe('a currency', () => {
  it.each([
    ['Name,Price\nMug,4 EUR', 'USD', 'row 2 has "4 EUR"'],
    ['Name,Price\nMug,$4', 'EUR', 'row 2'],
    ['Name,Price\nMug,CA$4', 'USD', 'row 2'],
    ['Name,Price,Sale price\nMug,4,£3', 'USD', 'row 2'],
    ['Name,Price (£)\nMug,4', 'USD', 'the header'],
    ['Nazwa,Cena zł\nMug,4', 'EUR', 'the header'],
    ['Name,Price,Currency\nMug,4,sek', 'USD', 'row 2'],
    ['Name,Price\nMug,4\nName,Price in EUR\nCup,5', 'USD', 'row 3'],
    ['SKU,Price\nA,4 €', 'USD', 'row 2'],
  ])('stops %j in a store of %s, unless it is ignored', async (file, currency, place) => {
    await expect(read(file, {}, currency)).rejects.toThrow(`another currency than the store's ${currency}: ${place}`);
    expect((await read(file, { ignoreCurrency: true }, currency)).variants[0].price).toEqual(expect.any(Number));
  });

  it.each([
    ['$4', 'CAD'],
    ['US$4', 'USD'],
    ['4 kr', 'NOK'],
    ['R$ 4', 'BRL'],
    ['4 Kč', 'CZK'],
    ['4 TL', 'TRY'],
  ])('lets %s into a store of %s', async (cell, currency) => {
    expect(
      await first(`Name,Price per cup\nMug,${cell}`, { columns: { price: 'Price per cup' } }, currency),
    ).toMatchObject({ price: 400 });
  });
});

it.each([
  ['orders', 'Name,Email,Total,Lineitem quantity,Lineitem name\n#1001,a@example.com,24,2,Tray'],
  ['orders', 'orderID,productID,unitPrice,quantity\n1,2,3,4'],
  ['orders', 'Bestellnummer;Datum;Artikel;Preis\n1;1.2.2026;Tasse;4'],
  ['customers', 'First Name,Last Name,Email\nAda,Byron,a@example.com'],
  ['customers', 'Name,E-mail,Phone\nAda,a@example.com,1'],
])('refuses a file of %s: %j', async (kind, file) => {
  await expect(read(file)).rejects.toThrow(`This is a file of ${kind}, not of products.`);
});

it("takes a supplier's order number for a SKU, and only a file without names for an update", async () => {
  expect(await first('Bestellnummer;Bezeichnung;Preis\nA1;Tasse;4')).toMatchObject({ sku: 'A1' });
  expect(await read('Handle,Variant SKU,Variant Price\na,A,4')).toMatchObject({ format: 'update' });
  await expect(read('SKU,Thing,Price\nA,Mug,4')).rejects.toThrow('The name column cannot be told');
});

describe('WooCommerce', () => {
  it.each([
    ['', '', 1500, []],
    ['2026-06-15 0:00:00', '2026-06-15 23:59:59', 1500, ['2 Date sale price ends']],
    ['2021-05-01', '2026-06-14 23:59:59', 2200, []],
    ['2026-06-16', '', 2200, ['2 Date sale price starts']],
    ['', '1/2/2020 0:00', 2200, []],
    ['', '1/12/2026', 2200, ['2 Sale price']],
    ['46000', '', 1500, []],
    ['', 'soon', 2200, ['2 Sale price']],
  ])('has a sale from %j to %j', async (starts, ends, price, warnings) => {
    const file = `Type,SKU,Name,Date sale price starts,Date sale price ends,Sale price,Regular price\nsimple,S,Fork,${starts},${ends},15,22`;
    expect(await read(file)).toMatchObject({ variants: [{ price }], warnings });
  });

  it('brings entities, weights, brands, tax, category paths, pictures and backorders', async () => {
    const { products } = await read(
      [
        'ID,Type,Name,Tax status,Tax class,Backorders allowed?,Weight (lbs),Regular price,Categories,Tags,Brands,Images,Parent,Attribute 1 name,Attribute 1 value(s)',
        '1,variable,Salt &amp; p&eacute;pper&#8217;s,none,,0,2,,"Home, Home > Pots &amp; pans, Gifts",a&amp;b,M&amp;M,,,Size,',
        '2,variation,,,parent,notify,,4,,,,https://example.com/s.jpg,id:1,Size,S &amp; M',
        '3,simple,Book,taxable,reduced-rate,0,,4,,,,,,,',
      ].join('\n'),
    );
    expect(products).toMatchObject([
      {
        ...{ name: 'Salt & pépper’s', taxable: false, brand: 'M&M', tags: ['a&b'] },
        ...{ category: { ancestors: ['Home'], name: 'Pots & pans' }, furtherCategories: [{ name: 'Gifts' }] },
        variants: [
          { options: { Size: 'S & M' }, backorder: true, weightGrams: 907, imageUrl: 'https://example.com/s.jpg' },
        ],
      },
      { taxClass: 'reduced', variants: [{ backorder: false }] },
    ]);
  });
});

it('sells what Shopify did not track, brings its tax and backorders, and skips a totals row', async () => {
  const { products, variants } = await read(
    [
      'Handle,Title,Type,Product Category,Option1 Value,Variant Inventory Tracker,Variant Inventory Qty,Variant Inventory Policy,Variant Price,Variant Taxable',
      'total,Total,Prints,Home > Decor,1,,0,deny,25,FALSE',
      'total,,,,2,,-3,,25,',
      'total,,,,C,,5,deny,25,FALSE',
      'total,,,,D,shopify,0,continue,25,FALSE',
      ',Total,,,,,2,,100,',
    ].join('\n'),
  );
  expect(products).toMatchObject([
    { taxable: false, category: { name: 'Prints' }, furtherCategories: [{ ancestors: ['Home'], name: 'Decor' }] },
  ]);
  expect(variants.map(({ stock, backorder }) => [stock, backorder])).toEqual([
    [null, false],
    [null, undefined],
    [5, false],
    [0, true],
  ]);
});

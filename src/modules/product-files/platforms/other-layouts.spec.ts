import { csv, read, table } from '../../../../test/support/reading.js';

const readTable = (text: string) => read(csv(table(text)));

it.each([
  'TITRE | PRIX | CODE_DEVISE | QUANTITÉ | IMAGE 1 | NOM VARIATION 1 | VALEURS VARIATION 1 | RÉFÉRENCE',
  'TITEL | PREIS | WÄHRUNGSCODE | STÜCKZAHL | BILD1 | VARIATIONSNAME 1 | VARIATIONSWERT 1 | BESTANDSEINHEIT',
  'TITOLO | PREZZO | CURRENCY_CODE | QUANTITÀ | IMMAGINE1 | NOME VARIANTE 1 | VALORI VARIANTE 1 | SKU',
])("reads Etsy's translated headers, and its entities: %s", async (header) => {
  const { format, products } = await readTable(`${header}
    Lamp | 40 | USD | 9 | https://pictures.test/1.jpg | Diam&egrave;tre | 12&quot;,1&#39; | L1,L2
    Bowl | 12.50 | USD | 3 | | | | B`);

  expect(format).toBe('etsy');
  expect(products).toMatchObject([
    {
      images: [{ url: 'https://pictures.test/1.jpg' }],
      variants: [
        { options: { Diamètre: '12"' }, price: 4000, stock: 0 },
        { options: { Diamètre: "1'" }, price: 4000, stock: 0 },
      ],
    },
    { variants: [{ sku: 'B', price: 1250, stock: 3 }] },
  ]);
});

it("reads BigCommerce's template Default, whose retail price is not the price", async () => {
  const { format, products, problems } = await readTable(`
    Product ID | Code | Name | Retail Price | Sale Price | Calculated Price | Product Visible | Product Inventoried | Stock Level | Category Details | Images
    1 | MUG | Mug | 0.00 | 0.00 | 10.00 | Y | N | 0 | Category Name: Mugs, Category Path: Kitchen/Mugs|Category Name: Gifts, Category Path: Gifts | Product Image File: m.jpg, Product Image URL: https://pictures.test/m.jpg
    2 | BOWL | Bowl | 25.00 | 15.00 | 15.00 | N | Y | 5 | |`);

  expect(format).toBe('bigcommerce');
  expect(products).toMatchObject([
    {
      status: 'active',
      category: { name: 'Mugs', ancestors: ['Kitchen'] },
      furtherCategories: [{ name: 'Gifts' }],
      images: [{ url: 'https://pictures.test/m.jpg' }],
      variants: [{ sku: 'MUG', price: 1000, stock: null }],
    },
    { status: 'draft', variants: [{ price: 1500, compareAtPrice: 2500, stock: 5 }] },
  ]);
  expect(problems).toMatchObject([{ message: expect.stringContaining('no variants') }]);
});

it("knows BigCommerce's file beside the leftover columns of another platform", async () => {
  const { format, variants } = await readTable(`
    Item Type | Product Name | Product Code/SKU | Price | Title | Hosted Image URLs
    Product | Mug | MUG | 10.00 | |`);

  expect([format, variants[0].price]).toEqual(['bigcommerce', 1000]);
});

it('keeps what Magento hides in any language or marks as sold out, and warns of what is free', async () => {
  const { products, warnings } = await readTable(`
    sku | attribute_set_code | name | product_online | visibility | price | special_price | is_in_stock
    A | Default | Mug | 1 | Einzeln nicht sichtbar | 10 | | 1
    B | Default | Cap | 1 | Non visible individuellement | 10 | | 1
    C | Default | Hat | 1 | Katalog, Suche | 10 | 0 | 0`);

  expect(products.map(({ status, variants }) => [status, variants[0].stock])).toEqual([
    ['draft', undefined],
    ['draft', undefined],
    ['active', 0],
  ]);
  expect(warnings).toEqual(['4 special_price']);
});

it("reads Square's new quantities without the current ones", async () => {
  const { variants } = await readTable(`
    Item Name | Variation Name | Price | New Quantity Shop | New Quantity Stall
    Mug | Regular | 10 | 4 |
    Cap | Regular | 10 | |`);

  expect(variants.map(({ stock }) => stock)).toEqual([4, null]);
});

it('does not say that no price was read where all prices are 0', async () => {
  const { problems } = await readTable(`
    Active (0/1) | Name | Price tax included | Quantity
    1 | Mug | 0 | 1`);

  expect(problems).not.toContainEqual(expect.objectContaining({ message: expect.stringContaining('No column') }));
});

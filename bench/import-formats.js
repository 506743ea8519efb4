// Times 10,000 and 100,000 rows of each format, to show that an import's time grows no faster than its file.
import { FILES } from './import.js';
import { rounded } from './load.js';
import { withDatabase, withStore } from './store.js';

/** Four rows are a product. `first` gives its first row, and `further` the others. */
const grouped = (header, first, further) => ({
  header,
  row: (number) => (number % 4 === 0 ? first : further)(number >> 2, number, 'SMLX'[number % 4]),
});

const FORMATS = {
  ...FILES,
  update: { header: 'SKU,Price,Stock', row: (row) => `S-${row},4.50,7`, after: FILES.list },
  woocommerce: grouped(
    'ID,Type,SKU,Name,Regular price,Stock,Categories,Parent,Attribute 1 name,Attribute 1 value(s)',
    (item, row) => `${row},variable,P-${item},Item ${item},,,Home > Type ${item % 50},,Size,`,
    (item, row, size) => `${row},variation,S-${row},,9.99,25,,P-${item},Size,${size}`,
  ),
  wix: grouped(
    'handleId,fieldType,name,sku,price,surcharge,visible,inventory,productOptionName1,productOptionDescription1',
    (item) => `p${item},Product,Item ${item},,9.99,,true,InStock,Size,M;L;X`,
    (item, row, size) => `p${item},Variant,,S-${row},,1.50,true,25,,${size}`,
  ),
  squarespace: grouped(
    'Product ID [Non Editable],Product URL,Title,SKU,Option Name 1,Option Value 1,Price,Stock,Visible',
    (item, row) => `p${item},item-${item},Item ${item},S-${row},Size,S,9.99,25,Yes`,
    (_, row, size) => `,,,S-${row},Size,${size},9.99,25,`,
  ),
  square: {
    header: 'Token,Item Name,Variation Name,SKU,Price,Current Quantity Shop',
    row: (row) => `T${row},Item ${row >> 2},${'SMLX'[row % 4]},S-${row},9.99,25`,
  },
  etsy: {
    header: 'TITLE,PRICE,CURRENCY_CODE,QUANTITY,MATERIALS,SKU',
    row: (row) => `Item ${row},9.99,USD,25,Oak,S-${row}`,
  },
  magento: grouped(
    'sku,product_type,name,product_online,price,qty,url_key,configurable_variations',
    (item, row) =>
      `P-${item},configurable,Item ${item},1,,0,item-${item},"${[1, 2, 3].map((step) => `sku=S-${row + step},size=${step}`).join('|')}"`,
    (item, row) => `S-${row},simple,Item ${item},1,9.99,25,,`,
  ),
  bigcommerce: grouped(
    'Item,ID,Name,SKU,Options,Inventory Tracking,Current Stock,Price,Product URL',
    (item, row) => `Product,${row},Item ${item},,,variant,0,9.99,/item-${item}/`,
    (_, row, size) => `Variant,${row},,S-${row},Type=Radio|Name=Size|Value=${size},,25,,`,
  ),
  prestashop: {
    header: 'Product ID,Active (0/1),Name *,Price tax excluded,Reference #,Quantity',
    row: (row) => `${row + 1},1,Item ${row},9.99,S-${row},25`,
  },
  vendure: grouped(
    'name,slug,optionGroups,optionValues,sku,price,stockOnHand',
    (item, row) => `Item ${item},item-${item},size,S,S-${row},9.99,25`,
    (_, row, size) => `,,,${size},S-${row},9.99,25`,
  ),
  'shopify inventory': {
    header: 'Handle,Title,Option1 Name,Option1 Value,SKU,HS Code,COO,Shop',
    row: (row) => `item-${row >> 2},Item ${row >> 2},Size,${'SMLX'[row % 4]},S-${row},,,25`,
  },
  customers: {
    path: '/customer-imports',
    header: 'First Name,Last Name,Email,Accepts Email Marketing,Address1,City,Country Code',
    row: (row) => `Ada,Number ${row},buyer${row}@example.com,no,1 Mill Lane,Boston,US`,
  },
  orders: {
    path: '/order-imports',
    header:
      'Name,Email,Financial Status,Fulfillment Status,Total,Created at,Lineitem quantity,Lineitem name,Lineitem price',
    row: (row) =>
      `#${2000 + (row >> 1)},buyer${row >> 3}@example.com,paid,fulfilled,19.98,2025-03-01 10:00:00 +0000,1,Item ${row % 500},9.99`,
  },
};

/** Each file goes into a store of its own. */
function secondsFor({ after, path, ...file }, rows) {
  const textOf = ({ header, row }) =>
    [header, ...Array.from({ length: rows }, (_, number) => row(number, 0))].join('\n');
  const measure = async ({ signIn }) => {
    const admin = await signIn();
    if (after) await admin.upload(textOf(after));
    const [text, began] = [textOf(file), performance.now()];
    const { variantsCreated = 0, variantsUpdated = 0, created = 0 } = await admin.upload(text, path);
    const written = variantsCreated + variantsUpdated + created;
    if (written < rows / 2) throw new Error(`The import wrote only ${written} records from ${rows} rows.`);
    return (performance.now() - began) / 1000;
  };
  return withDatabase(undefined, (url) => withStore(url, measure));
}

export async function importFormats(names = Object.keys(FORMATS)) {
  const table = {};
  for (const name of names) {
    const [small, large] = [await secondsFor(FORMATS[name], 10_000), await secondsFor(FORMATS[name], 100_000)];
    table[name] = {
      '10,000 rows': rounded(small, 1),
      '100,000 rows': rounded(large, 1),
      times: rounded(large / small, 1),
    };
  }
  return table;
}

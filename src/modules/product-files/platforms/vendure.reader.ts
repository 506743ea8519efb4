import type { FileRow } from './file-row.js';
import { pairsOf, runsOf, variantRows } from './helpers.js';
import {
  type FileProduct,
  type FileStart,
  type FileVariant,
  ImportFormat,
  type ProductReader,
} from './import-format.js';

/** A row with a name begins a product. In a file of several languages, English is read. */
@ImportFormat({ name: 'vendure', label: 'Vendure' })
export class VendureReader implements ProductReader {
  columns = {
    ...{ name: 'name, name:en', slug: 'slug, slug:en', body: 'description, description:en', image: 'assets' },
    ...{
      facets: 'facets, facets:en',
      optionNames: 'optionGroups, optionGroups:en',
      optionValues: 'optionValues, optionValues:en',
    },
    ...{ sku: 'sku', price: 'price', taxClass: 'taxCategory', stock: 'stockOnHand', tracked: 'trackInventory' },
    ...{ variantImage: 'variantAssets', published: 'enabled' },
  };

  recognizes(start: FileStart): boolean {
    return start.has('optionGroups', 'optionGroups:en') && start.has('optionValues', 'optionValues:en');
  }

  *read(rows: FileRow[]): Generator<FileProduct> {
    for (const run of runsOf(rows, (row) => Boolean(row.text('name')))) {
      const [row] = run;
      const slug = row.text('slug');
      const facets = pairsOf(row.list('facets', '|'), ':').map(([name, value]): [string, string] => [
        name.charAt(0).toUpperCase() + name.slice(1),
        value,
      ]);
      yield {
        row,
        categories: row.header('facets')
          ? facets.flatMap(([name, value]) => (name === 'Category' ? [[value]] : []))
          : undefined,
        attributes: facets.filter(([name]) => name !== 'Category'),
        images: row.list('image', '|'),
        oldPaths: slug ? [`/products/${slug}`, `/product/${slug}`] : undefined,
        variants: variantRows(run, (one) => Boolean(one.text('optionValues'))).map((one) => variantOf(one, row)),
      };
    }
  }
}

/** A blank `trackInventory` follows Vendure's global setting, which by default tracks. */
function variantOf(row: FileRow, product: FileRow): FileVariant {
  // A group may be written name:code.
  const names = product.list('optionNames', '|')?.map((name) => name.replace(/:[\w-]+$/, ''));
  const quantity = row.quantity('stock');
  return {
    row,
    options: row.list('optionValues', '|')?.map((value, index) => [names?.[index], value]),
    stock: row.flag('tracked') === false ? null : quantity === null ? 0 : quantity,
    hidden: row.header('published') ? row.flag('published') === false : undefined,
    image: row.list('variantImage', '|')?.[0],
  };
}

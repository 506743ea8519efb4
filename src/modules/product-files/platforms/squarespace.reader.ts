import type { FileRow } from './file-row.js';
import { type RowGroup, runsOf, statusOf, variantRows } from './helpers.js';
import { type FileProduct, type FileStart, ImportFormat, type ProductReader } from './import-format.js';

/** A product's first row has its own fields and its first variant. The rows after it are its further variants. */
@ImportFormat({ name: 'squarespace', label: 'Squarespace' })
export class SquarespaceReader implements ProductReader {
  columns = {
    ...{ id: 'Product ID', page: 'Product Page', slug: 'Product URL', name: 'Title', body: 'Description' },
    ...{ category: 'Categories', tags: 'Tags', published: 'Visible', image: 'Hosted Image URLs' },
    ...{ sku: 'SKU', barcode: 'GTIN', optionName: 'Option Name #', optionValue: 'Option Value #', weight: 'Weight' },
    ...{ price: 'Price', salePrice: 'Sale Price', onSale: 'On Sale', stock: 'Stock' },
  };

  recognizes(start: FileStart): boolean {
    const own = ['Hosted Image URLs', 'Product ID [Non Editable]', 'Product Type [Non Editable]'];
    return start.has('Title') && start.has(...own);
  }

  *read(rows: FileRow[]): Generator<FileProduct> {
    for (const run of runsOf(rows, startsProduct)) {
      const [first] = run;
      const [page, slug] = [first.text('page') ?? 'shop', first.text('slug')];
      yield {
        row: first,
        status: statusOf(first.flag('published')),
        categories: first
          .list('category', ',')
          ?.map((path) => path.split('/').map(path.startsWith('/') ? nameOf : String)),
        images: first.list('image', /\s+/),
        oldPaths: slug ? [`/${page}/p/${slug}`, `/${page}/${slug}`] : undefined,
        variants: variantRows(run, (row) => row.texts('optionValue').length > 0).map((row) => ({
          row,
          options: row
            .partsOf('optionName')
            .map((part) => [
              row.text(`optionName.${part}`) ?? first.text(`optionName.${part}`),
              row.text(`optionValue.${part}`),
            ]),
          salePrice: row.flag('onSale') ? row.money('salePrice') : null,
        })),
      };
    }
  }
}

/** A file that was made for importing has no ids. */
function startsProduct(row: FileRow, [first]: RowGroup): boolean {
  const field = ['id', 'slug', 'name'].find((one) => row.text(one));
  return field !== undefined && (row.text(field) !== first.text(field) || row.texts('optionValue').length === 0);
}

/** The file has a category's slug, not its name. */
function nameOf(slug: string): string {
  return slug.charAt(0).toUpperCase() + slug.slice(1).replaceAll('-', ' ');
}

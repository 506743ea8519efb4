import { applyDecorators, Injectable, SetMetadata } from '@nestjs/common';
import { addToDocument } from '#core/http/openapi/additions.js';
import type { FileRow } from './file-row.js';

const IMPORT_FORMAT = Symbol('import format');

/** A row that may be a file's header, and the first rows below it. Headers match in any case and punctuation. */
export interface FileStart {
  /** Whether it has any of these headers. */
  has: (...headers: string[]) => boolean;
  /** The filled cells below a header. */
  textsOf: (header: string) => string[];
}

/**
 * A variant as a reader gives it. Amounts are in minor units. Where `sku`, `price` or `stock` is left out, it is read
 * from the row's field of that name, as `barcode` and `weight` always are.
 */
export interface FileVariant {
  row: FileRow;
  sku?: string | null;
  options?: [name: string | null | undefined, value: string | null | undefined][];
  /** The regular price. `null` is none. */
  price?: number | null;
  /** Paid in place of `price`, if it is lower. */
  salePrice?: number | null;
  /** Shown struck out, if it is higher than what is paid. */
  compareAtPrice?: number | null;
  /** `null` is not tracked. */
  stock?: number | null;
  backorder?: boolean;
  hidden?: boolean;
  image?: string | null;
}

/**
 * A product as a reader gives it. From its row's fields are read `name`, `body`, `summary`, `tags`, `brand`, `taxClass`,
 * `seoTitle`, `seoDescription`, `slug`, and `id`, by which a later file finds it again.
 */
export interface FileProduct {
  row: FileRow;
  /** Left out, a new product is active and a known one keeps its status. */
  status?: 'active' | 'draft' | 'archived';
  /** Each is a path from the top, such as `['Clothing', 'Shirts']`. */
  categories?: string[][];
  tags?: string[];
  attributes?: [name: string, value: string][];
  images?: string[];
  /** The paths of its pages in the old shop. */
  oldPaths?: string[];
  variants: FileVariant[];
}

/** Reads one platform's export of products. Declare it with `@ImportFormat`. */
export interface ProductReader {
  /**
   * Each field's headers, with commas between them. `#` in a header stands for a number and `*` for any words; such
   * columns are the fields `image.1`, `image.2` and so on.
   */
  columns: Record<string, string>;
  /** Whether a file is of this format. Ask for headers that no other has. */
  recognizes: (start: FileStart) => boolean;
  read: (rows: FileRow[]) => Iterable<FileProduct>;
}

export interface ImportFormatOptions {
  /** An import's `format`. Products are found again under it, so never change it. */
  name: string;
  /** For people. */
  label: string;
}

export interface RegisteredFormat extends ImportFormatOptions {
  reader: ProductReader;
}

/**
 * Declares a `ProductReader`. List the class among a module's providers.
 *
 * @example
 * ```ts
 * @ImportFormat({ name: 'acme', label: 'Acme Shop' })
 * class AcmeReader implements ProductReader {
 *   columns = { id: 'Acme Id', name: 'Label', price: 'Gross' };
 *   recognizes = (start: FileStart) => start.has('Acme Id');
 *   read = (rows: FileRow[]) => rows.map((row) => ({ row, variants: [{ row }] }));
 * }
 * ```
 */
export function ImportFormat(options: ImportFormatOptions): ClassDecorator {
  if (!/^[a-z][a-z\d-]{0,39}$/.test(options.name))
    throw new Error(`An import format's name is lower-case letters, digits and hyphens, not "${options.name}".`);
  const document = (reader: object): void => {
    addToDocument(reader, { enumName: 'ImportFormat', value: options.name });
  };
  return applyDecorators(Injectable(), SetMetadata(IMPORT_FORMAT, options), document);
}

/** The formats among some providers. */
export function formatsAmong(providers: object[]): RegisteredFormat[] {
  return providers.flatMap((provider) => {
    const type = provider.constructor as object | undefined;
    const options = type && (Reflect.getMetadata(IMPORT_FORMAT, type) as ImportFormatOptions | undefined);
    return options ? { ...options, reader: provider as ProductReader } : [];
  });
}

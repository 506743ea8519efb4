import { Injectable } from '@nestjs/common';
import { type IdOrSlug, idOrSlug } from '#core/common/slug.js';
import { Settings } from '#core/config/settings.js';
import { Database } from '#core/database/database.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { allOf, isoTime, rawSql, type Sql, sql } from '#core/database/sql.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import type { Audience } from '#core/validation/custom-fields/custom-field.js';
import { MAX_MONEY } from '#core/validation/limits.js';
import { type ProductImage, toImageDto } from '../images/product-image.js';
import type { VariantDto } from '../variants/variants.dto.js';
import { listingQuery } from './listing.js';
import type { ProductDto, ProductQuery } from './products.dto.js';

type Row = Omit<ProductDto, 'images'> & { images: ProductImage[] };

const SORT_KEYS = {
  createdAt: 'p.created_at',
  name: { key: 'p.sort_name', type: 'text' },
  // Products without a price come last in both directions.
  price: {
    key: `coalesce(p.min_price, ${MAX_MONEY + 1})`,
    descendingKey: 'coalesce(p.min_price, -1)',
    type: 'integer',
  },
} as const;

const times = (alias: string): Sql =>
  rawSql(`${isoTime(`${alias}.created_at`)} AS "createdAt", ${isoTime(`${alias}.updated_at`)} AS "updatedAt"`);

/** Reads products as the API shows them, each with its variants, in one statement. */
@Injectable()
export class ProductViewsRepository {
  constructor(
    private readonly database: Database,
    private readonly customFieldRegistry: CustomFieldRegistry,
    private readonly settings: Settings,
    private readonly pager: Pager,
  ) {}

  async find(where: IdOrSlug, audience: Audience): Promise<ProductDto | undefined> {
    const matches = allOf(
      'id' in where ? sql`p.id = ${where.id}` : sql`p.slug = ${where.slug}`,
      audience === 'public' && sql`p.status = 'active'`,
    );
    const row = await this.database.first<Row>(
      sql`SELECT ${this.productColumns(audience)} FROM products p WHERE ${matches}`,
    );
    return row && this.toDto(row, audience);
  }

  async findVariant(id: string, audience: Audience): Promise<VariantDto | undefined> {
    const row = await this.database.first<VariantDto>(sql`
      SELECT ${this.variantColumns()} FROM variants v JOIN products p ON p.id = v.product_id
      WHERE ${allOf(sql`v.id = ${id}`, audience === 'public' && sql`p.status = 'active' AND NOT v.archived`)}`);
    return row && this.toVariantDto(row, audience);
  }

  async slugOfVariant(id: string): Promise<string | undefined> {
    const product = sql`SELECT p.slug FROM variants v JOIN products p ON p.id = v.product_id WHERE v.id = ${id}`;
    return (await this.database.first<{ slug: string }>(product))?.slug;
  }

  async list(query: ProductQuery, audience: Audience): Promise<Page<ProductDto>> {
    const columns = this.productColumns(audience);
    const unprepared = (query.minPrice ?? query.maxPrice) !== undefined;
    const rows = { table: 'products', alias: 'p', columns, where: filterOf(query), unprepared };
    const page: Page<Row> = await this.pager.page(rows, query, SORT_KEYS);
    return mapPage(page, (row) => this.toDto(row, audience));
  }

  private toDto(row: Row, audience: Audience): ProductDto {
    return Object.assign(row, {
      images: row.images.map((image) => toImageDto(image, this.settings.PUBLIC_URL)),
      variants: row.variants.map((variant) => this.toVariantDto(variant, audience)),
      customFields: this.customFieldRegistry.view('product', row.customFields, audience),
    });
  }

  private toVariantDto(row: VariantDto, audience: Audience): VariantDto {
    return Object.assign(row, { customFields: this.customFieldRegistry.view('variant', row.customFields, audience) });
  }

  private productColumns(audience: Audience): Sql {
    const shown = allOf(sql`v.product_id = p.id`, audience === 'public' && sql`NOT v.archived`);
    return sql`
      p.id, p.slug, p.name, p.description, p.description_format AS "descriptionFormat", p.status,
      p.category_id AS "categoryId", to_json(p.tags) AS tags, p.author, p.isbn, p.published_on AS "publishedOn",
      p.tax_class AS "taxClass", p.max_per_order AS "maxPerOrder", p.images, p.custom_fields AS "customFields",
      ${this.settings.STORE_CURRENCY}::text AS currency,
      array_to_json(ARRAY(
        SELECT variant FROM variants v, LATERAL (SELECT ${this.variantColumns()}) variant
        WHERE ${shown} ORDER BY v.position
      )) AS variants,
      p.version, ${times('p')}`;
  }

  private variantColumns(): Sql {
    return sql`
      v.id, v.product_id AS "productId", v.sku, v.barcode, v.options, v.price, v.compare_at_price AS "compareAtPrice",
      ${this.settings.STORE_CURRENCY}::text AS currency, v.stock, v.backorder, v.archived, v.custom_fields AS "customFields",
      v.version, ${times('v')}`;
  }
}

function filterOf({ q, category, minPrice, maxPrice, inStock, status }: ProductQuery): Sql {
  const hasVariant = (condition: Sql): Sql =>
    sql`EXISTS (SELECT FROM variants v WHERE v.product_id = p.id AND NOT v.archived AND ${condition})`;
  const available = hasVariant(sql`(v.stock IS NULL OR v.stock > 0)`);
  return allOf(
    status !== 'any' && sql`p.status = ${status}`,
    q !== undefined && sql`p.search @@ ${listingQuery(q)}::tsquery`,
    category !== undefined && inCategory(idOrSlug(category)),
    (minPrice ?? maxPrice) !== undefined &&
      hasVariant(sql`v.price BETWEEN ${minPrice ?? 0} AND ${maxPrice ?? MAX_MONEY}`),
    inStock !== undefined && (inStock ? available : sql`NOT ${available}`),
  );
}

function inCategory(category: IdOrSlug): Sql {
  return 'id' in category
    ? sql`p.category_id = ${category.id}`
    : sql`p.category_id = (SELECT id FROM categories WHERE slug = ${category.slug})`;
}

import { Injectable } from '@nestjs/common';
import { RequestContext } from '#core/access/request-context.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { Settings } from '#core/config/settings.js';
import { Database } from '#core/database/database.js';
import { OldSlugs } from '#core/database/old-slugs/old-slugs.js';
import { Keyset } from '#core/database/paging/keyset.js';
import type { Rows } from '#core/database/paging/page-of-rows.js';
import { mapPage, type Page, PageQuery } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { allOf, opaqueArray, type Sql, sql } from '#core/database/sql.js';
import { timeColumns, withIsoTimes } from '#core/database/time-columns.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import type { Audience } from '#core/validation/custom-fields/custom-field.js';
import { MAX_MONEY } from '#core/validation/limits.js';
import { type ProductImage, toImageDto } from '../images/product-image.js';
import { currentPriceFor } from '../price-lists/price-sql.js';
import type { Match } from '../search/search.repository.js';
import { optionListsOf } from '../variants/options.js';
import type { VariantDto } from '../variants/variants.dto.js';
import type { ProductDto } from './products.dto.js';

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
  unitsSold: { key: 'p.units_sold', type: 'integer' },
} as const;

export type ColumnSort = `${'' | '-'}${keyof typeof SORT_KEYS}`;

const [PRODUCT_TIMES, VARIANT_TIMES] = [timeColumns('p'), timeColumns('v')];

/** Reads products as the API shows them, each with its variants, in one statement. */
@Injectable()
export class ProductViewsRepository {
  constructor(
    private readonly database: Database,
    private readonly customFieldRegistry: CustomFieldRegistry,
    private readonly oldSlugs: OldSlugs,
    private readonly requestContext: RequestContext,
    private readonly settings: Settings,
    private readonly pager: Pager,
  ) {}

  async find(where: IdOrSlug, audience: Audience): Promise<ProductDto | undefined> {
    const row = await this.oldSlugs.find('product', where, (one) => {
      const matches = allOf(
        'id' in one ? sql`p.id = ${one.id}` : sql`p.slug = ${one.slug}`,
        audience === 'public' && sql`p.status = 'active'`,
      );
      return this.database.first<{ item: Row }>(this.select(matches, audience));
    });
    return row && this.toDto(row.item, audience);
  }

  /** In the order of `ids`. */
  async findAll(ids: string[], audience: Audience): Promise<ProductDto[]> {
    if (ids.length === 0) return [];
    const matches = allOf(
      sql`p.id = ANY (${opaqueArray('uuid', ids)})`,
      audience === 'public' && sql`p.status = 'active'`,
    );
    const rows = await this.database.rows<{ item: Row }>(this.select(matches, audience));
    return rows.map(({ item }) => this.toDto(item, audience)).sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id));
  }

  /** The products whose `id` the query gives, by its `place`. */
  async findInOrder(query: Sql, audience: Audience): Promise<ProductDto[]> {
    const rows = await this.database.rows<{ item: Row }>(sql`
      SELECT (${this.select(sql`p.id = chosen.id`, audience)}) AS item FROM (${query}) chosen ORDER BY place`);
    return rows.map(({ item }) => this.toDto(item, audience));
  }

  async findVariant(id: string, audience: Audience): Promise<VariantDto | undefined> {
    const row = await this.database.first<{ item: VariantDto; productId: string }>(sql`
      SELECT (SELECT to_json(item) FROM (SELECT ${this.variantColumns()}) item) AS item, p.id AS "productId" FROM variants v JOIN products p ON p.id = v.product_id
      WHERE ${allOf(sql`v.id = ${id}`, audience === 'public' && sql`p.status = 'active' AND NOT v.archived`)}`);
    return row && this.toVariantDto(row.item, row.productId, audience);
  }

  async slugOfVariant(id: string): Promise<string | undefined> {
    const product = sql`SELECT p.slug FROM variants v JOIN products p ON p.id = v.product_id WHERE v.id = ${id}`;
    return (await this.database.first<{ slug: string }>(product))?.slug;
  }

  async countActive(): Promise<number> {
    return (await this.database.one<{ count: number }>(sql`SELECT count(*) FROM products WHERE status = 'active'`))
      .count;
  }

  /** An index has all that the offset skips. */
  activeSlugs(offset: number, limit: number): Promise<{ slug: string; updatedAt: Date }[]> {
    return this.database.unprepared(sql`
      SELECT slug, updated_at AS "updatedAt" FROM products WHERE id = ANY (ARRAY(
        SELECT id FROM products WHERE status = 'active' ORDER BY created_at, id OFFSET ${offset} LIMIT ${limit}
      ))`);
  }

  async list(
    filter: Pick<Rows, 'where' | 'unprepared'>,
    query: PageQuery & { sort: ColumnSort },
    audience: Audience,
  ): Promise<Page<ProductDto>> {
    const rows = { table: 'products', alias: 'p', columns: this.productColumns(audience), ...filter };
    const page: Page<Row> = await this.pager.page(rows, query, SORT_KEYS);
    return mapPage(page, (row) => this.toDto(row, audience));
  }

  /** A page of a search's matches. Its cursor holds points and an id, so no product comes twice. */
  async listRanked(matches: Match[], query: PageQuery, audience: Audience): Promise<Page<ProductDto>> {
    const keyset = new Keyset({ key: 'points', type: 'integer', descending: true }, query, 'id');
    const rows = await this.database.rows<Match>(sql`
      SELECT id, points FROM unnest(${`{${matches.map(({ id }) => id).join()}}`}::uuid[], ${`{${matches.map(({ points }) => points).join()}}`}::bigint[]) AS matches(id, points)
      WHERE ${keyset.after} ORDER BY points DESC, id DESC LIMIT ${keyset.fetch} OFFSET ${keyset.offset}`);
    const page = await keyset.page(
      rows,
      rows.map(({ points }) => points),
      () => Promise.resolve(matches.length),
    );
    return {
      ...page,
      items: await this.findAll(
        page.items.map(({ id }) => id),
        audience,
      ),
    };
  }

  /** Completes the row in place, since copying it would slow down lists. */
  private toDto(row: Row, audience: Audience): ProductDto {
    for (const variant of row.variants) this.toVariantDto(variant, row.id, audience);
    return Object.assign(withIsoTimes(row), {
      currency: this.settings.store.currency,
      options: optionListsOf(row.variants.filter((variant) => !variant.archived)),
      images: row.images.map((image) => toImageDto(image, this.settings.PUBLIC_URL)),
      customFields: this.customFieldRegistry.view('product', row.customFields, audience),
    });
  }

  private toVariantDto(row: VariantDto, productId: string, audience: Audience): VariantDto {
    row.productId = productId;
    row.currency = this.settings.store.currency;
    row.customFields = this.customFieldRegistry.view('variant', row.customFields, audience);
    return withIsoTimes(row);
  }

  private select(where: Sql, audience: Audience): Sql {
    return sql`SELECT (SELECT to_json(item) FROM (SELECT ${this.productColumns(audience)}) item) AS item FROM products p WHERE ${where}`;
  }

  /** Each column costs time in every row, so one that no plugin uses is left out. */
  private customFieldsOf(owner: 'product' | 'variant'): Sql {
    if (this.customFieldRegistry.fieldsOf(owner).length === 0) return sql``;
    return owner === 'product' ? sql`p.custom_fields AS "customFields",` : sql`v.custom_fields AS "customFields",`;
  }

  private productColumns(audience: Audience): Sql {
    const shown = allOf(sql`v.product_id = p.id`, audience === 'public' && sql`NOT v.archived`);
    return sql`
      p.id, p.slug, p.name, p.description, p.description_format AS "descriptionFormat", p.status,
      p.category_id AS "categoryId", p.category_ids AS "categoryIds", p.tags, p.attributes,
      p.author, p.isbn, p.published_on AS "publishedOn", p.seo_title AS "seoTitle", p.seo_description AS "seoDescription",
      ${audience === 'public' ? sql`` : sql`p.metadata,`}
      p.tax_class AS "taxClass", p.max_per_order AS "maxPerOrder", p.images, ${this.customFieldsOf('product')}
      array_to_json(ARRAY(
        SELECT variant FROM variants v, LATERAL (SELECT ${this.variantColumns()}) variant
        WHERE ${shown} ORDER BY v.position
      )) AS variants,
      p.version, ${PRODUCT_TIMES}`;
  }

  /** Only guests' answers are cached, so a customer's own `currentPrice` reaches no one else. */
  private variantColumns(): Sql {
    return sql`
      v.id, v.sku, v.barcode, v.options, v.price, v.compare_at_price AS "compareAtPrice",
      ${currentPriceFor(this.requestContext.origin.actorId)} AS "currentPrice", v.prior_price AS "priorPrice",
      v.stock, v.backorder, v.archived, ${this.customFieldsOf('variant')}
      v.weight_grams AS "weightGrams", v.image_id AS "imageId", v.version, ${VARIANT_TIMES}`;
  }
}

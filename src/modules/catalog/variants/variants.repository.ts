import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Database } from '#core/database/database.js';
import { onConstraint, onStillReferenced } from '#core/database/sql-errors.js';
import { opaqueArray, sql } from '#core/database/sql.js';
import { referencedBy, SkuTaken } from '../catalog.errors.js';
import { QuantityPriceDto } from '../price-lists/price-lists.dto.js';
import { listPricesFor } from '../price-lists/price-sql.js';
import type { Product } from '../products/product.entity.js';
import { Variant } from './variant.entity.js';
import type { NewVariantDto } from './variants.dto.js';

/** A variant as an order sees it. */
export interface Offer
  extends
    Pick<Variant, 'id' | 'productId' | 'sku' | 'options' | 'stock' | 'backorder' | 'weightGrams'>,
    Pick<Product, 'name' | 'categoryId' | 'taxClass' | 'maxPerOrder'> {
  categoryName: string | null;
  /** The product's categories, and all those above them. */
  coveringCategoryIds: string[];
  /** Null when it is not for sale, for whatever reason. */
  price: number | null;
  /** Those that hold for the buyer now. `unitPriceOf` chooses among them. */
  listPrices: QuantityPriceDto[];
}

@Injectable()
export class VariantsRepository {
  constructor(
    @InjectRepository(Variant) private readonly variantRepository: Repository<Variant>,
    private readonly database: Database,
  ) {}

  find(id: string): Promise<Variant | null> {
    return this.variantRepository.findOneBy({ id });
  }

  findByCode(code: string): Promise<Variant[]> {
    return this.variantRepository.find({ where: [{ sku: code }, { barcode: code }], take: 2 });
  }

  allOf(productId: string): Promise<Variant[]> {
    return this.variantRepository.find({ where: { productId }, order: { position: 'ASC' } });
  }

  offers(ids: string[], customerId: string | null): Promise<Offer[]> {
    return this.database.rows(sql`
      SELECT v.id, v.product_id AS "productId", p.name, p.category_id AS "categoryId",
        (SELECT name FROM categories WHERE id = p.category_id) AS "categoryName", v.sku, v.options, v.stock,
        v.backorder, v.weight_grams AS "weightGrams", p.tax_class AS "taxClass", p.max_per_order AS "maxPerOrder",
        to_json(ARRAY(
          WITH RECURSIVE covering(id) AS (
            SELECT unnest(p.category_id || p.category_ids)
            UNION SELECT (SELECT parent_id FROM categories WHERE id = covering.id) FROM covering
          ) SELECT id FROM covering WHERE id IS NOT NULL
        )) AS "coveringCategoryIds",
        CASE WHEN p.status = 'active' AND NOT v.archived THEN v.price END AS price,
        to_json(ARRAY(
          SELECT json_build_object('minQuantity', lp.min_quantity, 'price', lp.price) ${listPricesFor(customerId)}
        )) AS "listPrices"
      FROM variants v JOIN products p ON p.id = v.product_id WHERE v.id = ANY (${opaqueArray('uuid', ids)})`);
  }

  /** Appends variants in one statement. Tracked ones start at 0: the opening stock is the ledger's to add. */
  async insert(
    productId: string,
    variants: (NewVariantDto & Pick<Variant, 'customFields'>)[],
    skuField: (index: number) => string,
  ): Promise<(NewVariantDto & { id: string })[]> {
    const rows = variants.map((variant, index) => Object.assign({ id: randomUUID(), index }, variant));
    // In SKU order, so that two products that race for the same SKUs cannot deadlock.
    const inserted = await this.database.rows<{ id: string }>(sql`
      INSERT INTO variants (id, product_id, position, sku, barcode, options, price, compare_at_price, stock, on_hand,
        backorder, weight_grams, image_id, custom_fields)
      SELECT id, ${productId}::uuid,
        index + (SELECT coalesce(max(position) + 1, 0) FROM variants WHERE product_id = ${productId}::uuid),
        sku, barcode, coalesce(options, '{}'), price, "compareAtPrice", stock * 0, stock * 0, coalesce(backorder, false),
        "weightGrams", "imageId", "customFields"
      FROM json_to_recordset(${JSON.stringify(rows)})
        AS given(id uuid, index int, sku text, barcode text, options json, price bigint, "compareAtPrice" bigint,
          stock bigint, backorder boolean, "weightGrams" int, "imageId" uuid, "customFields" jsonb)
      ORDER BY sku, index
      ON CONFLICT (sku) WHERE sku IS NOT NULL DO NOTHING
      RETURNING id`);

    const ids = new Set(inserted.map((row) => row.id));
    const refused = rows.find((row) => !ids.has(row.id));
    if (refused) throw SkuTaken.at(skuField(refused.index), `Another variant has the SKU ${String(refused.sku)}.`);
    return rows;
  }

  async update(id: string, changes: Partial<Variant>): Promise<void> {
    await this.variantRepository
      .update({ id }, { ...changes, updatedAt: () => 'clock_timestamp()' })
      .catch(onConstraint({ variants_sku_key: () => SkuTaken.at('sku') }));
  }

  /** Puts locked variants in this order. */
  async reorder(ids: string[]): Promise<void> {
    await this.database.rows(sql`
      UPDATE variants v SET position = place - 1 FROM unnest(${ids}::uuid[]) WITH ORDINALITY AS given(id, place)
      WHERE v.id = given.id AND v.position <> place - 1`);
  }

  async delete(id: string): Promise<void> {
    await this.variantRepository.delete({ id }).catch(onStillReferenced(referencedBy));
  }
}

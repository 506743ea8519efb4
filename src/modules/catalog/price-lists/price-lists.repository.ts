import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Repository } from 'typeorm';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { Database } from '#core/database/database.js';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { containing, sql } from '#core/database/sql.js';
import { ListPrice } from './list-price.entity.js';
import { PastPrice } from './past-price.entity.js';
import { PriceList } from './price-list.entity.js';
import { ListPriceDto, PastPriceQuery, PriceListQuery } from './price-lists.dto.js';
import { listPricesFor, PUBLIC_PRICE } from './price-sql.js';

@Injectable()
export class PriceListsRepository {
  constructor(
    @InjectRepository(PriceList) private readonly priceListRepository: Repository<PriceList>,
    @InjectRepository(ListPrice) private readonly listPriceRepository: Repository<ListPrice>,
    @InjectRepository(PastPrice) private readonly pastPriceRepository: Repository<PastPrice>,
    private readonly database: Database,
    private readonly responseCache: ResponseCache,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<PriceList | null> {
    return this.priceListRepository.findOneBy({ id });
  }

  findForEdit(id: string): Promise<PriceList | null> {
    return this.priceListRepository.findOne({ where: { id }, lock: FOR_EDIT });
  }

  list(query: PriceListQuery): Promise<Page<PriceList>> {
    const rows = this.priceListRepository.createQueryBuilder('r');
    if (query.q !== undefined) rows.andWhere('r.name ILIKE :q', { q: containing(query.q) });
    return this.pager.page(rows, query, { createdAt: 'r.created_at' });
  }

  pricesOf(priceListId: string): Promise<ListPrice[]> {
    return this.listPriceRepository.find({ where: { priceListId }, order: { variantId: 'ASC', minQuantity: 'ASC' } });
  }

  listPastPrices(variantId: string, query: PastPriceQuery): Promise<Page<PastPrice>> {
    const rows = this.pastPriceRepository.createQueryBuilder('r').where({ variantId });
    return this.pager.page(rows, query, { createdAt: 'r.created_at' });
  }

  /** Inserts a row, or applies `changes` to the one given. Its version rises even if only its prices change. */
  save(changes: Partial<PriceList>, row?: PriceList): Promise<PriceList> {
    const saved = Object.assign(row ?? this.priceListRepository.create(), changes, row && { version: row.version + 1 });
    return this.priceListRepository.save(saved);
  }

  async replacePrices(priceListId: string, prices: Required<ListPriceDto>[]): Promise<void> {
    await this.listPriceRepository.delete({ priceListId });
    await this.listPriceRepository.insert(prices.map((price) => ({ ...price, priceListId })));
  }

  async delete(id: string): Promise<void> {
    await this.priceListRepository.delete({ id });
  }

  /** Locks the variants' products, and gives the variants that exist. */
  async lockProductsOf(variantIds: string[]): Promise<string[]> {
    const variants = sql`FROM variants WHERE id = ANY (${variantIds}::uuid[])`;
    await this.database.rows(
      sql`SELECT FROM products WHERE id IN (SELECT product_id ${variants}) ORDER BY id FOR NO KEY UPDATE`,
    );
    return (await this.database.rows<{ id: string }>(sql`SELECT id ${variants}`)).map(({ id }) => id);
  }

  /** Copies the lowest public list price of this moment to each variant, and says whether any changed. */
  async storeSalePrices(variantIds: string[]): Promise<boolean> {
    const lowest = sql`(SELECT min(lp.price) ${listPricesFor(null)} AND lp.min_quantity = 1)`;
    const changed = await this.database.rows<{ id: string }>(sql`
      UPDATE variants v SET sale_price = ${lowest}
      WHERE v.id = ANY (${variantIds}::uuid[]) AND v.sale_price IS DISTINCT FROM ${lowest} RETURNING v.product_id AS id`);
    await this.database.rows(sql`
      UPDATE products p SET min_price = (SELECT min(${PUBLIC_PRICE}) FROM variants v WHERE v.product_id = p.id AND NOT v.archived)
      WHERE p.id = ANY (${changed.map(({ id }) => id)}::uuid[])`);
    this.responseCache.invalidate(TAGS.catalog);
    return changed.length > 0;
  }
}

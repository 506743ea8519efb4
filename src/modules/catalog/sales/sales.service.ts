import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Scheduled } from '#core/messaging/jobs/job.js';
import type { Audience } from '#core/validation/custom-fields/custom-field.js';
import { ProductViewsRepository } from '../products/product-views.repository.js';
import type { ProductDto } from '../products/products.dto.js';
import { RelatedProductQuery, RelatedProductsDto } from './sales.dto.js';
import { SalesRepository } from './sales.repository.js';

/** How far back the sales go that make a best seller. */
const BEST_SELLER_DAYS = 90;

/** What sales say of products: which sell best, and which are bought together. */
@Injectable()
export class SalesService {
  constructor(
    private readonly salesRepository: SalesRepository,
    private readonly productViewsRepository: ProductViewsRepository,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async related(where: IdOrSlug, audience: Audience, { limit }: RelatedProductQuery): Promise<RelatedProductsDto> {
    return this.relatedTo(found(await this.productViewsRepository.find(where, audience), 'product'), audience, limit);
  }

  /** What is bought with the product, then the best sellers of its main category, then those of its further ones. */
  async relatedTo(
    { id, categoryId, categoryIds }: ProductDto,
    audience: Audience,
    limit: number,
  ): Promise<RelatedProductsDto> {
    const ids = new Set([id, ...(await this.salesRepository.boughtWith(id, limit))]);
    for (const categories of [categoryId ? [categoryId] : [], categoryIds]) {
      if (ids.size > limit || categories.length === 0) continue;
      for (const other of await this.salesRepository.bestSellersIn(categories, limit + 1)) ids.add(other);
    }
    return { items: await this.productViewsRepository.findAll([...ids].slice(1, limit + 1), audience) };
  }

  /** Counted apart from orders, so that a sale never waits for a product's lock. */
  @Scheduled('products.count-sales', '*/5 * * * *')
  recount(): Promise<void> {
    return this.unitOfWork.run(() => this.salesRepository.recount(BEST_SELLER_DAYS));
  }
}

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

  async relatedTo(product: ProductDto, audience: Audience, limit: number): Promise<RelatedProductsDto> {
    return { items: await this.salesRepository.relatedTo(product, audience, limit) };
  }

  /** Counted apart from orders, so that a sale never waits for a product's lock. */
  @Scheduled('products.count-sales', '*/5 * * * *')
  recount(): Promise<void> {
    return this.unitOfWork.run(() => this.salesRepository.recount(BEST_SELLER_DAYS));
  }
}

import { Injectable } from '@nestjs/common';
import { type Caller, hasRole } from '../../../core/access/caller.js';
import { assertVersion, type ExpectedVersions } from '../../../core/database/editable.entity.js';
import { UnitOfWork } from '../../../core/database/unit-of-work.js';
import { fault, Forbidden, found, invalid, Unauthenticated } from '../../../core/errors/common.errors.js';
import { changesOf } from '../../../core/events/event.js';
import { Events } from '../../../core/events/events.js';
import { IdempotencyService } from '../../../core/idempotency/idempotency.service.js';
import { Jobs } from '../../../core/jobs/jobs.js';
import type { Page } from '../../../core/paging/page.dto.js';
import { safeHtml } from '../../../core/text/safe-html.js';
import type { IdOrSlug } from '../../../core/text/slug.js';
import { ProductCreated, ProductDeleted, ProductUpdated } from '../catalog.events.js';
import { SweepImage } from '../images/product-image.js';
import { StockService } from '../stock/stock.service.js';
import { VariantsRepository } from '../variants/variants.repository.js';
import { listingOf } from './listing.js';
import { type Audience, ProductViewsRepository } from './product-views.repository.js';
import type { Product } from './product.entity.js';
import {
  MAX_DESCRIPTION,
  type NewProductDto,
  type ProductChangesDto,
  type ProductDto,
  ProductQuery,
} from './products.dto.js';
import { ProductsRepository } from './products.repository.js';

export function audienceOf(caller: Caller | undefined): Audience {
  return hasRole(caller, 'editor') ? 'staff' : 'public';
}

@Injectable()
export class ProductsService {
  constructor(
    private readonly products: ProductsRepository,
    private readonly variants: VariantsRepository,
    private readonly views: ProductViewsRepository,
    private readonly stock: StockService,
    private readonly jobs: Jobs,
    private readonly idempotency: IdempotencyService,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(where: IdOrSlug, audience: Audience): Promise<ProductDto> {
    return found(await this.views.find(where, audience), 'product');
  }

  list(caller: Caller | undefined, query: ProductQuery): Promise<Page<ProductDto>> {
    if (query.status !== 'active' && !hasRole(caller, 'editor')) {
      throw (caller ? Forbidden : Unauthenticated).at('status', 'Only editors and admins can list by status.');
    }
    return this.views.list(query, audienceOf(caller));
  }

  listForStaff(query: ProductQuery): Promise<Page<ProductDto>> {
    return this.views.list(query, 'staff');
  }

  any(): Promise<boolean> {
    return this.products.any();
  }

  /** `userId` goes into the ledger, and is null for what the store does by itself. */
  create(userId: string | null, request: NewProductDto, key?: string): Promise<ProductDto> {
    const { variants, ...product } = request;
    return this.idempotency.run({ scope: `products ${String(userId)}`, key, request }, async () => {
      const id = await this.products.insert({ ...product, ...sanitized(product) }, listingOf(product, variants));
      const added = await this.variants.insert(id, variants, (index) => `variants.${index}.sku`);
      await this.stock.open(userId, added);
      const opening = added.map((variant) => ({ id: variant.id, price: variant.price, stock: variant.stock ?? null }));
      this.events.publish(ProductCreated, { id, changes: { variants: { from: null, to: opening } } });
      return this.get({ id }, 'staff');
    });
  }

  update(where: IdOrSlug, changes: ProductChangesDto, expected: ExpectedVersions): Promise<ProductDto> {
    return this.unitOfWork.run(async () => {
      const product = await this.lock(where, expected);
      const listing = listingOf({ ...product, ...changes }, await this.variants.allOf(product.id));
      await this.products.update(product.id, { ...changes, ...sanitized({ ...product, ...changes }) }, listing);
      this.events.publish(ProductUpdated, {
        id: product.id,
        changes: changesOf(product, changes, ['name', 'slug', 'status', 'categoryId', 'taxClass', 'maxPerOrder']),
      });
      return this.get({ id: product.id }, 'staff');
    });
  }

  delete(where: IdOrSlug, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const { id, name, images } = await this.lock(where, expected);
      // The cascade would lock the variants in any order, and could deadlock with a sale.
      await this.stock.hold((await this.variants.allOf(id)).map((variant) => variant.id));
      await this.products.delete(id);
      for (const image of images) if (!image.url) this.jobs.add(SweepImage, { productId: id, id: image.id });
      this.events.publish(ProductDeleted, { id, changes: { name: { from: name, to: null } } });
    });
  }

  private async lock(where: IdOrSlug, expected: ExpectedVersions): Promise<Product> {
    const product = found(await this.products.findForEdit(where), 'product');
    assertVersion(product, expected);
    return product;
  }
}

function sanitized({ description = '', descriptionFormat }: ProductChangesDto): ProductChangesDto {
  if (descriptionFormat !== 'html') return {};
  const safe = safeHtml(description);
  if (safe.length > MAX_DESCRIPTION)
    throw invalid(
      fault('description', 'too_long', `must be at most ${MAX_DESCRIPTION} characters long once it is escaped`),
    );
  return { description: safe };
}

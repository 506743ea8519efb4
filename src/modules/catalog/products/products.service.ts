import { Injectable } from '@nestjs/common';
import { type Caller, hasRole } from '../../../core/access/caller.js';
import { assertVersion, type ExpectedVersions } from '../../../core/database/editable.entity.js';
import { UnitOfWork } from '../../../core/database/unit-of-work.js';
import { Forbidden, found, Unauthenticated } from '../../../core/errors/common.errors.js';
import { changesOf } from '../../../core/events/event.js';
import { Events } from '../../../core/events/events.js';
import type { Page } from '../../../core/paging/page.dto.js';
import type { IdOrSlug } from '../../../core/text/slug.js';
import { ProductCreated, ProductDeleted, ProductUpdated } from '../catalog.events.js';
import { StockService } from '../stock/stock.service.js';
import { VariantsRepository } from '../variants/variants.repository.js';
import { listingOf } from './listing.js';
import { type Audience, ProductViewsRepository } from './product-views.repository.js';
import type { Product } from './product.entity.js';
import type { NewProductDto, ProductChangesDto, ProductDto, ProductQuery } from './products.dto.js';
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

  any(): Promise<boolean> {
    return this.products.any();
  }

  /** `userId` goes into the ledger, and is null for what the store does by itself. */
  create(userId: string | null, { variants, ...product }: NewProductDto): Promise<ProductDto> {
    return this.unitOfWork.run(async () => {
      const id = await this.products.insert(product, listingOf(product, variants));
      await this.stock.open(userId, await this.variants.insert(id, variants, (index) => `variants.${index}.sku`));
      this.events.publish(ProductCreated, { id });
      return this.get({ id }, 'staff');
    });
  }

  update(where: IdOrSlug, changes: ProductChangesDto, expected: ExpectedVersions): Promise<ProductDto> {
    return this.unitOfWork.run(async () => {
      const product = await this.lock(where, expected);
      const listing = listingOf({ ...product, ...changes }, await this.variants.allOf(product.id));
      await this.products.update(product.id, changes, listing);
      this.events.publish(ProductUpdated, {
        id: product.id,
        changes: changesOf(product, changes, ['name', 'slug', 'status', 'categoryId']),
      });
      return this.get({ id: product.id }, 'staff');
    });
  }

  delete(where: IdOrSlug, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const { id, name } = await this.lock(where, expected);
      // The cascade would lock the variants in any order, and could deadlock with a sale.
      await this.stock.hold((await this.variants.allOf(id)).map((variant) => variant.id));
      await this.products.delete(id);
      this.events.publish(ProductDeleted, { id, changes: { name: { from: name, to: null } } });
    });
  }

  private async lock(where: IdOrSlug, expected: ExpectedVersions): Promise<Product> {
    const product = found(await this.products.findForEdit(where), 'product');
    assertVersion(product, expected);
    return product;
  }
}

import { Injectable } from '@nestjs/common';
import { type Caller, hasPermission } from '#core/access/caller.js';
import { fault, found, invalid } from '#core/common/common.errors.js';
import { safeHtml } from '#core/common/safe-html.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { changesOf, pageAfter } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import type { Audience, Writer } from '#core/validation/custom-fields/custom-field.js';
import { ProductCreated, ProductDeleted, ProductUpdated } from '../catalog.events.js';
import { CategoriesService } from '../categories/categories.service.js';
import { assertOwnImage, SweepImage } from '../images/product-image.js';
import { assertMayList, hasFilters, ProductListsService } from '../lists/product-lists.service.js';
import { SearchMissesService } from '../search-misses/search-misses.service.js';
import { SearchIndexRepository } from '../search/search-index.repository.js';
import { StockService } from '../stock/stock.service.js';
import { VariantsRepository } from '../variants/variants.repository.js';
import { listingOf } from './listing.js';
import { ProductViewsRepository } from './product-views.repository.js';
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
  return hasPermission(caller, 'products:read') ? 'staff' : 'public';
}

const AUDITED_FIELDS: (keyof Product)[] = [
  'name',
  'slug',
  'status',
  'categoryId',
  'categoryIds',
  'taxClass',
  'maxPerOrder',
];

@Injectable()
export class ProductsService {
  constructor(
    private readonly productsRepository: ProductsRepository,
    private readonly variantsRepository: VariantsRepository,
    private readonly productViewsRepository: ProductViewsRepository,
    private readonly searchIndexRepository: SearchIndexRepository,
    private readonly productListsService: ProductListsService,
    private readonly searchMissesService: SearchMissesService,
    private readonly categoriesService: CategoriesService,
    private readonly stockService: StockService,
    private readonly customFieldRegistry: CustomFieldRegistry,
    private readonly jobs: Jobs,
    private readonly idempotencyService: IdempotencyService,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(where: IdOrSlug, audience: Audience): Promise<ProductDto> {
    return found(await this.find(where, audience), 'product');
  }

  find(where: IdOrSlug, audience: Audience): Promise<ProductDto | undefined> {
    return this.productViewsRepository.find(where, audience);
  }

  /** A shopper's search that finds nothing is counted, unless a filter may be the cause. */
  async list(caller: Caller | undefined, query: ProductQuery): Promise<Page<ProductDto>> {
    assertMayList(caller, query);
    const audience = audienceOf(caller);
    const page = await this.listFor(audience, query);
    const isFirstPage = query.cursor === undefined && (query.page ?? 1) === 1;
    if (query.q !== undefined && page.items.length === 0 && audience === 'public' && isFirstPage && !hasFilters(query))
      await this.searchMissesService.count(query.q);
    return page;
  }

  /** Takes the query's `status` as it is, whatever the audience. */
  listFor(audience: Audience, query: ProductQuery): Promise<Page<ProductDto>> {
    return this.productListsService.list(audience, query);
  }

  /** The slug of a variant's product, unless the variant has been deleted. */
  slugOfVariant(variantId: string): Promise<string | undefined> {
    return this.productViewsRepository.slugOfVariant(variantId);
  }

  countActive(): Promise<number> {
    return this.productViewsRepository.countActive();
  }

  /** For a sitemap: a stretch of the active products, counted from the oldest. */
  activeSlugs(offset: number, limit: number): Promise<{ slug: string; updatedAt: Date }[]> {
    return this.productViewsRepository.activeSlugs(offset, limit);
  }

  exists(): Promise<boolean> {
    return this.productsRepository.exists();
  }

  /** `userId` goes into the ledger, and is null for what the store does by itself. */
  create(userId: string | null, given: NewProductDto, writer: Writer = 'staff', key?: string): Promise<ProductDto> {
    return this.idempotencyService.run({ scope: `products ${String(userId)}`, key, request: given }, async () => {
      const { variants: givenVariants, ...columns } = given;
      const product = {
        ...columns,
        customFields: this.customFieldRegistry.merge('product', {}, given.customFields, writer),
      };
      const variants = givenVariants.map((variant, index) => ({
        ...variant,
        customFields: this.customFieldRegistry.merge('variant', {}, variant.customFields, writer, `variants.${index}.`),
      }));
      for (const [index, { imageId }] of variants.entries()) assertOwnImage([], imageId, `variants.${index}.imageId`);
      await this.categoriesService.hold(given.categoryIds ?? [], 'categoryIds');
      const id = await this.productsRepository.insert(
        { ...product, ...sanitized(product) },
        listingOf(product, variants),
      );
      const added = await this.variantsRepository.insert(id, variants, (index) => `variants.${index}.sku`);
      await this.stockService.open(userId, added);
      const opening = added.map((variant) => ({ id: variant.id, price: variant.price, stock: variant.stock ?? null }));
      const created = await this.get({ id }, 'staff');
      await this.searchIndexRepository.save([created]);
      this.events.publish(ProductCreated, {
        id,
        slug: created.slug,
        changes: { variants: { from: null, to: opening } },
      });
      return created;
    });
  }

  update(
    where: IdOrSlug,
    given: ProductChangesDto,
    expected: ExpectedVersions,
    writer: Writer = 'staff',
  ): Promise<ProductDto> {
    return this.unitOfWork.run(async () => {
      const product = await this.lock(where, expected);
      const customFields = this.customFieldRegistry.merge('product', product.customFields, given.customFields, writer);
      const changes = { ...given, customFields };
      const listing = listingOf({ ...product, ...changes }, await this.variantsRepository.allOf(product.id));
      await this.categoriesService.hold(given.categoryIds ?? [], 'categoryIds');
      await this.productsRepository.update(product, { ...changes, ...sanitized({ ...product, ...changes }) }, listing);
      this.events.publish(ProductUpdated, {
        ...pageAfter(product, changes),
        changes: changesOf(product, changes, AUDITED_FIELDS),
      });
      const updated = await this.get({ id: product.id }, 'staff');
      await this.searchIndexRepository.save([updated]);
      return updated;
    });
  }

  delete(where: IdOrSlug, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const { id, slug, name, images } = await this.lock(where, expected);
      // The cascade would lock the variants in any order, and could deadlock with a sale.
      await this.stockService.hold((await this.variantsRepository.allOf(id)).map((variant) => variant.id));
      await this.productsRepository.delete(id);
      for (const image of images) if (!image.url) this.jobs.add(SweepImage, { productId: id, id: image.id });
      this.events.publish(ProductDeleted, { id, slug, changes: { name: { from: name, to: null } } });
    });
  }

  /** Keeps other edits of the product and its variants waiting until the unit of work ends. */
  async lock(where: IdOrSlug, expected: ExpectedVersions): Promise<Product> {
    const product = found(await this.productsRepository.findForEdit(where), 'product');
    assertVersion(product, expected);
    return product;
  }
}

function sanitized({ description = '', descriptionFormat }: ProductChangesDto): { description?: string } {
  if (descriptionFormat !== 'html') return {};
  const safe = safeHtml(description);
  if (safe.length > MAX_DESCRIPTION)
    throw invalid(
      fault('description', 'too_long', `must be at most ${MAX_DESCRIPTION} characters long once it is escaped`),
    );
  return { description: safe };
}

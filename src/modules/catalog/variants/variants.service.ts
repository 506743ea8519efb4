import { Injectable } from '@nestjs/common';
import { fault, found, invalid } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { changesOf, valuesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import type { Audience, Writer } from '#core/validation/custom-fields/custom-field.js';
import { LastVariant, TooManyVariants } from '../catalog.errors.js';
import { ProductUpdated, VariantCreated, VariantDeleted, VariantUpdated } from '../catalog.events.js';
import { assertOwnImage } from '../images/product-image.js';
import { listingOf } from '../products/listing.js';
import { ProductViewsRepository } from '../products/product-views.repository.js';
import type { Product } from '../products/product.entity.js';
import { ProductDto } from '../products/products.dto.js';
import { ProductsRepository } from '../products/products.repository.js';
import { SearchIndexRepository } from '../search/search-index.repository.js';
import { StockService } from '../stock/stock.service.js';
import { combinationsOf, optionsKey, skuOf, sortedByOptions } from './options.js';
import type { Variant } from './variant.entity.js';
import {
  MAX_VARIANTS,
  type NewVariantDto,
  OptionOrderDto,
  ProductOptionDto,
  type VariantChangesDto,
  VariantCombinationsDto,
  type VariantDto,
} from './variants.dto.js';
import { type Offer, VariantsRepository } from './variants.repository.js';

export type { Offer };

@Injectable()
export class VariantsService {
  constructor(
    private readonly variantsRepository: VariantsRepository,
    private readonly productsRepository: ProductsRepository,
    private readonly productViewsRepository: ProductViewsRepository,
    private readonly searchIndexRepository: SearchIndexRepository,
    private readonly stockService: StockService,
    private readonly idempotencyService: IdempotencyService,
    private readonly customFieldRegistry: CustomFieldRegistry,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string, audience: Audience): Promise<VariantDto> {
    return found(await this.productViewsRepository.findVariant(id, audience), 'variant');
  }

  /** Takes no lock: the stock that it shows may be gone by the time it is taken. */
  offers(ids: string[], customerId: string | null = null): Promise<Offer[]> {
    return this.variantsRepository.offers(ids, customerId);
  }

  /** Up to two variants with this SKU or barcode. Barcodes need not be unique. */
  findByCode(code: string): Promise<Pick<Variant, 'id' | 'stock'>[]> {
    return this.variantsRepository.findByCode(code);
  }

  create(userId: string, where: IdOrSlug, variant: NewVariantDto, key?: string): Promise<VariantDto> {
    return this.idempotencyService.run({ scope: `variants ${userId}`, key, request: { where, variant } }, async () => {
      const product = found(await this.productsRepository.findForEdit(where), 'product');
      assertOwnImage(product.images, variant.imageId, 'imageId');
      const [id] = await this.add(userId, product, [variant], 'sku');
      if ((await this.relist(product)).length > MAX_VARIANTS) throw new TooManyVariants();
      return this.get(found(id, 'variant'), 'staff');
    });
  }

  /** Adds a variant for each combination that the product lacks, and puts all of its variants in the lists' order. */
  createCombinations(
    userId: string,
    where: IdOrSlug,
    given: VariantCombinationsDto,
    key?: string,
  ): Promise<ProductDto> {
    const { options: lists, skuPrefix, ...shared } = given;
    const call = { scope: `variant combinations ${userId}`, key, request: { where, given } };
    return this.idempotencyService.run(call, async () => {
      const count = lists.reduce((combinations, { values }) => combinations * values.length, 1);
      if (count > MAX_VARIANTS)
        throw invalid(fault('options', 'too_many', `must make at most ${MAX_VARIANTS} combinations`));
      const product = found(await this.productsRepository.findForEdit(where), 'product');
      const present = await this.variantsRepository.allOf(product.id);
      const keys = new Set(present.map(({ options }) => optionsKey(options)));
      const missing = combinationsOf(lists).filter((options) => !keys.has(optionsKey(options)));
      if (present.length + missing.length > MAX_VARIANTS) throw new TooManyVariants();

      const variants = missing.map((options) => ({ ...shared, options, sku: skuPrefix && skuOf(skuPrefix, options) }));
      await this.add(userId, product, variants, 'skuPrefix');
      return this.sort(product, lists);
    });
  }

  orderOptions(where: IdOrSlug, { options }: OptionOrderDto, expected: ExpectedVersions): Promise<ProductDto> {
    return this.unitOfWork.run(async () => {
      const product = found(await this.productsRepository.findForEdit(where), 'product');
      assertVersion(product, expected);
      return this.sort(product, options);
    });
  }

  update(
    userId: string | null,
    id: string,
    changes: VariantChangesDto,
    expected: ExpectedVersions,
    writer: Writer = 'staff',
  ): Promise<VariantDto> {
    const { trackStock, customFields: given, ...columns } = changes;
    return this.unitOfWork.run(async () => {
      const { product, variant } = await this.lock(id, expected);
      const customFields = this.customFieldRegistry.merge('variant', variant.customFields, given, writer);
      assertOwnImage(product.images, changes.imageId, 'imageId');
      await this.variantsRepository.update(id, { ...columns, customFields });
      if (trackStock !== undefined) await this.stockService.track(userId, id, trackStock);
      await this.relist(product);
      const changed = changesOf(variant, columns, [
        'price',
        'compareAtPrice',
        'sku',
        'barcode',
        'options',
        'archived',
        'backorder',
        'weightGrams',
      ]);
      this.events.publish(VariantUpdated, { id, changes: changed });
      return this.get(id, 'staff');
    });
  }

  delete(id: string, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const { product, variant } = await this.lock(id, expected);
      await this.variantsRepository.delete(id);
      if ((await this.relist(product)).length === 0) throw new LastVariant();
      this.events.publish(VariantDeleted, {
        id,
        changes: changesOf(variant, { sku: null, price: null }, ['sku', 'price']),
      });
    });
  }

  /** The product's lock guards its variants' edits, so the variant is read again once that is held. */
  private async lock(id: string, expected: ExpectedVersions): Promise<{ product: Product; variant: Variant }> {
    const { productId } = found(await this.variantsRepository.find(id), 'variant');
    const product = found(await this.productsRepository.findForEdit({ id: productId }), 'variant');
    const variant = found(await this.variantsRepository.find(id), 'variant');
    assertVersion(variant, expected);
    return { product, variant };
  }

  private async add(userId: string, product: Product, variants: NewVariantDto[], skuField: string): Promise<string[]> {
    const rows = variants.map((variant) => ({
      ...variant,
      customFields: this.customFieldRegistry.merge('variant', {}, variant.customFields, 'staff'),
    }));
    const added = await this.variantsRepository.insert(product.id, rows, () => skuField);
    await this.stockService.open(userId, added);
    for (const { id, price, stock = null } of added)
      this.events.publish(VariantCreated, { id, changes: valuesOf({ price, stock }, ['price', 'stock']) });
    return added.map(({ id }) => id);
  }

  private async sort(product: Product, lists: ProductOptionDto[]): Promise<ProductDto> {
    const ids = sortedByOptions(await this.variantsRepository.allOf(product.id), lists).map(({ id }) => id);
    await this.stockService.hold(ids);
    await this.variantsRepository.reorder(ids);
    await this.relist(product);
    return found(await this.productViewsRepository.find({ id: product.id }, 'staff'), 'product');
  }

  private async relist(product: Product): Promise<Variant[]> {
    const variants = await this.variantsRepository.allOf(product.id);
    await this.productsRepository.update(product, {}, listingOf(product, variants));
    await this.searchIndexRepository.save([{ ...product, variants }]);
    this.events.publish(ProductUpdated, { id: product.id, slug: product.slug, changes: {} });
    return variants;
  }
}

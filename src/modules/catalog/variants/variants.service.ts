import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { changesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import type { Audience, Writer } from '#core/validation/custom-fields/custom-field.js';
import { LastVariant, TooManyVariants } from '../catalog.errors.js';
import { ProductUpdated, VariantCreated, VariantDeleted, VariantUpdated } from '../catalog.events.js';
import { listingOf } from '../products/listing.js';
import { ProductViewsRepository } from '../products/product-views.repository.js';
import type { Product } from '../products/product.entity.js';
import { ProductsRepository } from '../products/products.repository.js';
import { StockService } from '../stock/stock.service.js';
import type { Variant } from './variant.entity.js';
import { MAX_VARIANTS, type NewVariantDto, type VariantChangesDto, type VariantDto } from './variants.dto.js';
import { type Offer, VariantsRepository } from './variants.repository.js';

export type { Offer };

@Injectable()
export class VariantsService {
  constructor(
    private readonly variantsRepository: VariantsRepository,
    private readonly productsRepository: ProductsRepository,
    private readonly productViewsRepository: ProductViewsRepository,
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
  offers(ids: string[]): Promise<Offer[]> {
    return this.variantsRepository.offers(ids);
  }

  create(userId: string, where: IdOrSlug, variant: NewVariantDto, key?: string): Promise<VariantDto> {
    return this.idempotencyService.run({ scope: `variants ${userId}`, key, request: { where, variant } }, async () => {
      const product = found(await this.productsRepository.findForEdit(where), 'product');
      const customFields = this.customFieldRegistry.merge('variant', {}, variant.customFields, 'staff');
      const added = await this.variantsRepository.insert(product.id, [{ ...variant, customFields }], () => 'sku');
      await this.stockService.open(userId, added);
      if ((await this.relist(product)).length > MAX_VARIANTS) throw new TooManyVariants();
      const { id } = found(added[0], 'variant');
      this.events.publish(VariantCreated, {
        id,
        changes: { price: { from: null, to: variant.price }, stock: { from: null, to: variant.stock ?? null } },
      });
      return this.get(id, 'staff');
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

  private async relist(product: Product): Promise<Variant[]> {
    const variants = await this.variantsRepository.allOf(product.id);
    await this.productsRepository.update(product.id, {}, listingOf(product, variants));
    this.events.publish(ProductUpdated, { id: product.id, slug: product.slug, changes: {} });
    return variants;
  }
}

import { Injectable, type Type } from '@nestjs/common';
import { RequestContext } from '#core/access/request-context.js';
import { found } from '#core/common/common.errors.js';
import { idOrSlug } from '#core/common/slug.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import type { Audience } from '#core/validation/custom-fields/custom-field.js';
import { isStorable } from '#core/validation/screen-input.js';
import {
  NewProductDto,
  ProductChangesDto,
  type ProductDto,
  ProductQuery,
} from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { VariantChangesDto, type VariantDto } from '#modules/catalog/variants/variants.dto.js';
import { VariantsService } from '#modules/catalog/variants/variants.service.js';
import { checked, checkedId } from './input.js';

/** A product with its variants, as the API shows it. */
export type Product = ProductDto;
/** A variant, as the API shows it. */
export type Variant = VariantDto;

/**
 * Reads and changes products and their variants, under the API's rules but with no check of access. Every call joins
 * the running unit of work. What it reads is what staff see, unless `audience` is `public`.
 */
@Injectable()
export class Products {
  constructor(
    private readonly productsService: ProductsService,
    private readonly variantsService: VariantsService,
    private readonly customFieldRegistry: CustomFieldRegistry,
    private readonly requestContext: RequestContext,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** A product by its `key`, which is its id or slug. Throws `not_found`. */
  async get(key: string, audience: Audience = 'staff'): Promise<Product> {
    return found(await this.find(key, audience), 'product');
  }

  /** As `get`, but gives `undefined` for a product that is not there. */
  async find(key: string, audience: Audience = 'staff'): Promise<Product | undefined> {
    return isStorable(key) ? this.productsService.find(idOrSlug(key), audience) : undefined;
  }

  /** Takes the query of `GET /products`. The public is shown only active products, whatever the `status`. */
  async list(query: Partial<ProductQuery> = {}, audience: Audience = 'staff'): Promise<Page<Product>> {
    const allowed = audience === 'public' ? { ...query, status: 'active' } : query;
    return this.productsService.listFor(audience, checked(ProductQuery, allowed));
  }

  /** Takes the body of `POST /products`. */
  async create(product: NewProductDto): Promise<Product> {
    return this.productsService.create(this.requestContext.origin.actorId, checked(NewProductDto, product), 'plugin');
  }

  /** Takes the body of `PATCH /products/{id}`. */
  async update(id: string, changes: ProductChangesDto): Promise<Product> {
    const where = { id: checkedId(id, 'product') };
    return this.productsService.update(where, checked(ProductChangesDto, changes), undefined, 'plugin');
  }

  /**
   * Reads a product, and keeps other edits of it and its variants waiting until the unit of work ends. Call it before
   * you work out a value to write. Sales do not wait.
   */
  async lock(id: string): Promise<Product> {
    if (!this.unitOfWork.client) throw new Error('lock() needs a running unit of work.');
    await this.productsService.lock({ id: checkedId(id, 'product') }, undefined);
    return this.get(id);
  }

  /** Writes some of the custom fields of the class `type`. If none changes, nothing is written or published. */
  setCustomFields<Fields extends object>(
    id: string,
    type: Type<Fields>,
    values: Partial<NoInfer<Fields>>,
  ): Promise<void> {
    return this.unitOfWork.run(async () => {
      const { customFields } = await this.lock(id);
      if (this.customFieldRegistry.wouldChange('product', customFields, type, values))
        await this.update(id, { customFields: values });
    });
  }

  /** A variant by its id. Throws `not_found`. */
  async getVariant(id: string, audience: Audience = 'staff'): Promise<Variant> {
    return this.variantsService.get(checkedId(id, 'variant'), audience);
  }

  /** Takes the body of `PATCH /variants/{id}`. */
  async updateVariant(id: string, changes: VariantChangesDto): Promise<Variant> {
    const { actorId } = this.requestContext.origin;
    return this.variantsService.update(
      actorId,
      checkedId(id, 'variant'),
      checked(VariantChangesDto, changes),
      undefined,
      'plugin',
    );
  }

  /** As `setCustomFields`, for a variant. */
  setVariantCustomFields<Fields extends object>(
    id: string,
    type: Type<Fields>,
    values: Partial<NoInfer<Fields>>,
  ): Promise<void> {
    return this.unitOfWork.run(async () => {
      await this.productsService.lock({ id: (await this.getVariant(id)).productId }, undefined);
      const { customFields } = await this.getVariant(id);
      if (this.customFieldRegistry.wouldChange('variant', customFields, type, values))
        await this.updateVariant(id, { customFields: values });
    });
  }
}

import { Injectable } from '@nestjs/common';
import { invalid } from '#core/common/common.errors.js';
import { DomainError } from '#core/common/domain-error.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { ImagesService } from '../images/images.service.js';
import type { ProductChangesDto } from '../products/products.dto.js';
import { ProductsService } from '../products/products.service.js';
import { StockService } from '../stock/stock.service.js';
import { optionsKey } from '../variants/options.js';
import type { ProductOptionDto, VariantChangesDto } from '../variants/variants.dto.js';
import { VariantsService } from '../variants/variants.service.js';
import { fitToLists } from './fit-to-lists.js';

export interface VariantEdit {
  id: string;
  changes: VariantChangesDto;
  /** A new count. `null` stops counting. */
  onHand?: number | null;
  remove: boolean;
}

export interface ProductEdit {
  changes: ProductChangesDto;
  variants: VariantEdit[];
  /** New lists of options, which the variants are to follow. */
  options?: ProductOptionDto[];
  /** In their new order. */
  images: { id: string; alt: string; remove: boolean }[];
}

/** Saves a product with its variants, stock and images: all of it, or nothing. */
@Injectable()
export class ProductEditsService {
  constructor(
    private readonly productsService: ProductsService,
    private readonly variantsService: VariantsService,
    private readonly stockService: StockService,
    private readonly imagesService: ImagesService,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** A variant's errors name their fields as `variants.ID.sku`. */
  save(userId: string, id: string, edit: ProductEdit, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const product = await this.productsService.update({ id }, edit.changes, expected);
      // All at once, since one by one could deadlock with a sale.
      await this.stockService.hold(product.variants.map((variant) => variant.id));
      for (const variant of edit.variants)
        await this.saveVariant(userId, variant).catch((error: unknown) => {
          throw atVariant(variant, error);
        });
      if (edit.options) await this.follow(userId, id, edit.options);

      for (const image of edit.images.filter(({ remove }) => remove)) await this.imagesService.delete({ id }, image.id);
      const kept = edit.images.filter(({ remove }) => !remove);
      const isSame = kept.every(
        ({ id: own, alt }, at) => product.images[at]?.id === own && product.images[at].alt === alt,
      );
      for (const [position, { id: imageId, alt }] of isSame ? [] : kept.entries())
        await this.imagesService.update({ id }, imageId, { alt, position });
    });
  }

  /** Saves the counts of several variants, or of none. */
  count(userId: string, counts: { id: string; onHand: number }[]): Promise<void> {
    return this.unitOfWork.run(async () => {
      await this.stockService.hold(counts.map(({ id }) => id));
      for (const { id, onHand } of counts) await this.stockService.count(userId, id, { onHand });
    });
  }

  private async saveVariant(userId: string, { id, changes, onHand, remove }: VariantEdit): Promise<void> {
    if (remove) return this.variantsService.delete(id, undefined);
    const wasTracked = onHand !== undefined && (await this.stockService.inventory(id)).stock !== null;
    const tracking = onHand !== undefined && wasTracked !== (onHand !== null) && { trackStock: onHand !== null };
    const all = { ...changes, ...tracking };
    if (Object.keys(all).length > 0) await this.variantsService.update(userId, id, all, undefined);
    if (typeof onHand === 'number') await this.stockService.count(userId, id, { onHand });
  }

  /** New variants take the first one's price, and start sold out if its stock is counted. */
  private async follow(userId: string, id: string, lists: ProductOptionDto[]): Promise<void> {
    const product = await this.productsService.get({ id }, 'staff');
    for (const [variant, options] of fitToLists(product, lists))
      if (optionsKey(options) !== optionsKey(variant.options))
        await this.variantsService.update(userId, variant.id, { options }, undefined);
    const { price = null, stock = null, weightGrams = null } = product.variants[0] ?? {};
    const shared = { price, weightGrams, stock: stock === null ? null : 0 };
    if (lists.length > 0) await this.variantsService.createCombinations(userId, { id }, { options: lists, ...shared });
  }
}

function atVariant({ id, remove }: VariantEdit, error: unknown): unknown {
  if (!(error instanceof DomainError) || error.kind.status >= 500) return error;
  const field = error.errors?.[0]?.field ?? (remove ? 'remove' : 'sku');
  return invalid({ field: `variants.${id}.${field}`, code: error.kind.code, message: error.message });
}

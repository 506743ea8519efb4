import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { fault, invalid, SlugTaken } from '#core/common/common.errors.js';
import { type IdOrSlug } from '#core/common/slug.js';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import { insertWithSlug } from '#core/database/insert-with-slug.js';
import { OldSlugs } from '#core/database/old-slugs/old-slugs.js';
import { onConstraint, onStillReferenced } from '#core/database/sql-errors.js';
import { IsbnTaken, referencedBy } from '../catalog.errors.js';
import type { Listing } from './listing.js';
import { Product } from './product.entity.js';

const toDomainError = onConstraint({
  products_slug_key: () => SlugTaken.at('slug'),
  products_isbn_key: () => IsbnTaken.at('isbn'),
  products_category_id_fkey: () => invalid(fault('categoryId', 'not_found', 'is not the id of a category')),
});

/** Every edit of a variant or an image also updates its product, so the cache is invalidated here for all of them. */
@Injectable()
export class ProductsRepository {
  constructor(
    @InjectRepository(Product) private readonly productRepository: Repository<Product>,
    private readonly oldSlugs: OldSlugs,
    private readonly responseCache: ResponseCache,
  ) {}

  find(where: IdOrSlug): Promise<Product | null> {
    return this.oldSlugs.find('product', where, (one) => this.productRepository.findOneBy(one));
  }

  /** Every edit of a product or of its variants locks the product first. A sale never does. */
  findForEdit(where: IdOrSlug): Promise<Product | null> {
    return this.oldSlugs.find('product', where, (one) =>
      this.productRepository.findOne({ where: one, lock: FOR_EDIT }),
    );
  }

  exists(): Promise<boolean> {
    return this.productRepository.exists();
  }

  insert(product: Partial<Product> & Pick<Product, 'name'>, listing: Listing): Promise<string> {
    this.responseCache.invalidate(TAGS.catalog);
    return insertWithSlug(this.productRepository, { ...product, ...listing }, 'product', product.name).catch(
      toDomainError,
    );
  }

  /** Raises the version even when only a variant changed. */
  /** Keeps its version. Only for a product that the running unit of work has made. */
  async setFirstImages(id: string, images: Product['images']): Promise<void> {
    await this.productRepository.update({ id }, { images, version: 1 });
  }

  async update(product: Product, changes: Partial<Product>, listing?: Listing): Promise<void> {
    this.responseCache.invalidate(TAGS.catalog);
    await this.productRepository.update({ id: product.id }, { ...changes, ...listing }).catch(toDomainError);
    await this.oldSlugs.keep('product', product, changes);
  }

  async delete(id: string): Promise<void> {
    this.responseCache.invalidate(TAGS.catalog);
    await this.productRepository.delete({ id }).catch(onStillReferenced(referencedBy));
    await this.oldSlugs.deleteOf(id);
  }
}

import { Injectable } from '@nestjs/common';
import { randomUUID } from 'node:crypto';
import { found } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { Settings } from '#core/config/settings.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { BackupMonitor } from '#core/files/backup-monitor.js';
import { Storage } from '#core/files/storage.js';
import { Events } from '#core/messaging/events/events.js';
import { Handle } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { TooManyImages } from '../catalog.errors.js';
import { ProductUpdated } from '../catalog.events.js';
import type { Product } from '../products/product.entity.js';
import { ProductsRepository } from '../products/products.repository.js';
import { type ImageChangesDto, type ImageDto, MAX_IMAGES } from './images.dto.js';
import { prepareImage } from './prepare-image.js';
import { filesOf, type ProductImage, SweepImage, toImageDto } from './product-image.js';

@Injectable()
export class ImagesService {
  constructor(
    private readonly productsRepository: ProductsRepository,
    private readonly storage: Storage,
    private readonly backupMonitor: BackupMonitor,
    private readonly jobs: Jobs,
    private readonly events: Events,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async file(name: string): Promise<Buffer> {
    return found(/^[\da-f-]{36}(-thumb)?\.webp$/.test(name) ? await this.storage.get(name) : undefined, 'image');
  }

  async upload(where: IdOrSlug, bytes: Buffer, alt = ''): Promise<ImageDto> {
    const { id: productId } = found(await this.productsRepository.find(where), 'product');
    const { full, thumbnail, width, height } = await prepareImage(bytes);
    const image = { id: randomUUID(), alt, width, height };
    const upload = { productId, id: image.id };
    // The clean-up is queued before the files are written, so that even a crash leaves no orphaned file.
    await this.unitOfWork.run(() => {
      this.jobs.add(SweepImage, upload, { runAt: new Date(Date.now() + 3_600_000) });
    });
    try {
      const [fullName, thumbnailName] = filesOf(image.id);
      await this.storage.put(fullName, full, 'image/webp');
      await this.storage.put(thumbnailName, thumbnail, 'image/webp');
      return await this.edit({ id: productId }, ({ images }) => {
        if (images.push(image) > MAX_IMAGES) throw new TooManyImages();
        return image;
      });
    } catch (error) {
      await this.sweep(upload).catch(() => undefined);
      throw error;
    }
  }

  update(where: IdOrSlug, id: string, { alt, position }: ImageChangesDto): Promise<ImageDto> {
    return this.edit(where, ({ images }) => {
      const [image, place] = take(images, id);
      image.alt = alt ?? image.alt;
      images.splice(position ?? place, 0, image);
      return image;
    });
  }

  async delete(where: IdOrSlug, id: string): Promise<void> {
    await this.edit(where, (product) => {
      const [image] = take(product.images, id);
      if (!image.url) this.jobs.add(SweepImage, { productId: product.id, id });
      return image;
    });
  }

  @Handle(SweepImage)
  async sweep({ productId, id }: { productId: string; id: string }): Promise<void> {
    const product = await this.productsRepository.find({ id: productId });
    if (product?.images.some((image) => image.id === id)) return;
    // A running backup's snapshot may still reference this image, so try again later.
    if (await this.backupMonitor.isRunning()) {
      return this.unitOfWork.run(() => {
        this.jobs.add(SweepImage, { productId, id }, { runAt: new Date(Date.now() + 600_000) });
      });
    }
    for (const name of filesOf(id)) await this.storage.delete(name);
  }

  /** Locks the product, lets `change` edit its images, and returns the image that `change` returns. */
  private edit(where: IdOrSlug, change: (product: Product) => ProductImage): Promise<ImageDto> {
    return this.unitOfWork.run(async () => {
      const product = found(await this.productsRepository.findForEdit(where), 'product');
      const image = change(product);
      await this.productsRepository.update(product.id, { images: product.images });
      this.events.publish(ProductUpdated, { id: product.id, slug: product.slug, changes: {} });
      return toImageDto(image, this.settings.PUBLIC_URL);
    });
  }
}

function take(images: ProductImage[], id: string): [ProductImage, number] {
  const place = images.findIndex((image) => image.id === id);
  const image = found(images[place], 'image');
  images.splice(place, 1);
  return [image, place];
}

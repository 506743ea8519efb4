import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { Settings } from '#core/config/settings.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { BackupMonitor } from '#core/files/backup-monitor.js';

import { Events } from '#core/messaging/events/events.js';
import { Handle } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { TooManyImages } from '../catalog.errors.js';
import { ProductUpdated } from '../catalog.events.js';
import { CategoriesRepository } from '../categories/categories.repository.js';
import { CategoriesService } from '../categories/categories.service.js';
import type { Product } from '../products/product.entity.js';
import { ProductsRepository } from '../products/products.repository.js';
import { StockService } from '../stock/stock.service.js';
import { VariantsRepository } from '../variants/variants.repository.js';
import { ImageFilesService } from './image-files.service.js';
import { type ImageChangesDto, type ImageDto, MAX_IMAGES } from './images.dto.js';
import { type PreparedImage, prepareImage } from './prepare-image.js';
import { type ProductImage, SweepImage, toImageDto, type Upload } from './product-image.js';

@Injectable()
export class ImagesService {
  constructor(
    private readonly productsRepository: ProductsRepository,
    private readonly variantsRepository: VariantsRepository,
    private readonly categoriesRepository: CategoriesRepository,
    private readonly categoriesService: CategoriesService,
    private readonly stockService: StockService,
    private readonly imageFilesService: ImageFilesService,
    private readonly backupMonitor: BackupMonitor,
    private readonly jobs: Jobs,
    private readonly events: Events,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async upload(where: IdOrSlug, bytes: Buffer, alt = ''): Promise<ImageDto> {
    const { id: productId } = found(await this.productsRepository.find(where), 'product');
    return this.store({ productId }, bytes, alt, (image) =>
      this.edit({ id: productId }, ({ images }) => {
        if (images.push(image) > MAX_IMAGES) throw new TooManyImages();
        return image;
      }),
    );
  }

  /** Makes an upload of an image that was only an address. It keeps its id, its place and its text. */
  async replaceLink(productId: string, id: string, bytes: Buffer): Promise<void> {
    const attach = ({ width, height }: ProductImage): Promise<unknown> =>
      this.edit({ id: productId }, ({ images }) => {
        const image = found(
          images.find((one) => one.id === id),
          'image',
        );
        return Object.assign(image, { url: undefined, source: image.url ?? image.source, width, height });
      });
    await this.store({ productId }, bytes, '', attach, id);
  }

  async uploadForCategory(where: IdOrSlug, bytes: Buffer, alt = ''): Promise<ImageDto> {
    const { id: categoryId } = await this.categoriesService.get(where);
    return this.store({ categoryId }, bytes, alt, (image) =>
      this.categoriesService.setImage({ id: categoryId }, image),
    );
  }

  /** For the demo: gives a new product its pictures, in the running unit of work. That does not count as an edit. */
  async addPrepared(
    productId: string,
    pictures: (PreparedImage & { alt: string; variantId?: string })[],
  ): Promise<void> {
    const images: ProductImage[] = [];
    for (const picture of pictures) {
      const image = { id: randomUUID(), alt: picture.alt, width: picture.width, height: picture.height };
      await this.imageFilesService.put(image.id, picture);
      images.push(image);
      if (picture.variantId) await this.variantsRepository.update(picture.variantId, { imageId: image.id, version: 1 });
    }
    await this.productsRepository.setFirstImages(productId, images);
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
    await this.edit(where, async (product) => {
      const [image] = take(product.images, id);
      if (!image.url) this.jobs.add(SweepImage, { productId: product.id, id });
      const showing = (await this.variantsRepository.allOf(product.id)).filter(({ imageId }) => imageId === id);
      await this.stockService.hold(showing.map((variant) => variant.id));
      for (const variant of showing) await this.variantsRepository.update(variant.id, { imageId: null });
      return image;
    });
  }

  @Handle(SweepImage)
  async sweep(upload: Upload): Promise<void> {
    const kept =
      'productId' in upload
        ? (await this.productsRepository.find({ id: upload.productId }))?.images
        : [(await this.categoriesRepository.find({ id: upload.categoryId }))?.image];
    if (kept?.some((image) => image?.id === upload.id && !image.url)) return;
    // A running backup's snapshot may still reference this image, so try again later.
    if (await this.backupMonitor.isRunning()) {
      return this.unitOfWork.run(() => {
        this.jobs.add(SweepImage, upload, { runAt: new Date(Date.now() + 600_000) });
      });
    }
    await this.imageFilesService.delete(upload.id);
  }

  /** Writes an upload's files, and then lets `attach` give the image to its owner. */
  private async store(
    owner: { productId: string } | { categoryId: string },
    bytes: Buffer,
    alt: string,
    attach: (image: ProductImage) => Promise<unknown>,
    id: string = randomUUID(),
  ): Promise<ImageDto> {
    const prepared = await prepareImage(bytes);
    const image = { id, alt, width: prepared.width, height: prepared.height };
    const upload = { ...owner, id: image.id };
    // The clean-up is queued before the files are written, so that even a crash leaves no orphaned file.
    await this.unitOfWork.run(() => {
      this.jobs.add(SweepImage, upload, { runAt: new Date(Date.now() + 3_600_000) });
    });
    try {
      await this.imageFilesService.put(image.id, prepared);
      await attach(image);
      return toImageDto(image, this.settings.PUBLIC_URL);
    } catch (error) {
      await this.sweep(upload).catch(() => undefined);
      throw error;
    }
  }

  /** Locks the product, lets `change` edit its images, and returns the image that `change` returns. */
  private edit(where: IdOrSlug, change: (product: Product) => ProductImage | Promise<ProductImage>): Promise<ImageDto> {
    return this.unitOfWork.run(async () => {
      const product = found(await this.productsRepository.findForEdit(where), 'product');
      const image = await change(product);
      await this.productsRepository.update(product, { images: product.images });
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

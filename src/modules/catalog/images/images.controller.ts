import { Body, Controller, Delete, Get, Param, Patch, Post, Res, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { NotFound } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { StorageUnavailable } from '#core/files/storage.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdOrSlugParam, IdParam } from '#core/http/params.js';
import { UploadedBytes } from '#core/http/upload.interceptor.js';
import { TooManyImages } from '../catalog.errors.js';
import { CategoriesService } from '../categories/categories.service.js';
import { ImageFilesService } from './image-files.service.js';
import { ImageChangesDto, ImageDto, ImageUploadDto, MAX_IMAGE_BYTES } from './images.dto.js';
import { ImagesService } from './images.service.js';

@ApiTags('Images')
@Controller()
export class ImagesController {
  constructor(
    private readonly imagesService: ImagesService,
    private readonly imageFilesService: ImageFilesService,
    private readonly categoriesService: CategoriesService,
  ) {}

  @Post('products/:idOrSlug/images')
  @Endpoint({
    id: 'uploadImage',
    summary: 'Add an image to a product',
    description:
      'JPEG, PNG, WebP or AVIF, of at most 20 MiB and 50 million pixels. It is stored as WebP, without metadata.',
    access: 'products:write',
    uploadBytes: MAX_IMAGE_BYTES,
    returns: ImageDto,
    created: '/images/{id}.webp',
    errors: [TooManyImages, StorageUnavailable],
  })
  upload(
    @IdOrSlugParam('stoneware-mug') product: IdOrSlug,
    @UploadedBytes() file: Buffer,
    @Body() { alt }: ImageUploadDto,
  ): Promise<ImageDto> {
    return this.imagesService.upload(product, file, alt);
  }

  @Patch('products/:idOrSlug/images/:id')
  @Endpoint({ id: 'updateImage', summary: 'Describe or move an image', access: 'products:write', returns: ImageDto })
  update(
    @IdOrSlugParam('stoneware-mug') product: IdOrSlug,
    @IdParam() id: string,
    @Body() changes: ImageChangesDto,
  ): Promise<ImageDto> {
    return this.imagesService.update(product, id, changes);
  }

  @Delete('products/:idOrSlug/images/:id')
  @Endpoint({ id: 'deleteImage', summary: 'Delete an image', access: 'products:write' })
  delete(@IdOrSlugParam('stoneware-mug') product: IdOrSlug, @IdParam() id: string): Promise<void> {
    return this.imagesService.delete(product, id);
  }

  @Post('categories/:idOrSlug/image')
  @Endpoint({
    id: 'uploadCategoryImage',
    summary: "Set a category's picture",
    description: 'It takes the place of the one before. The file is as for a product.',
    access: 'products:write',
    uploadBytes: MAX_IMAGE_BYTES,
    returns: ImageDto,
    created: '/images/{id}.webp',
    errors: [StorageUnavailable],
  })
  uploadForCategory(
    @IdOrSlugParam('kitchen') category: IdOrSlug,
    @UploadedBytes() file: Buffer,
    @Body() { alt }: ImageUploadDto,
  ): Promise<ImageDto> {
    return this.imagesService.uploadForCategory(category, file, alt);
  }

  @Delete('categories/:idOrSlug/image')
  @Endpoint({ id: 'deleteCategoryImage', summary: "Delete a category's picture", access: 'products:write' })
  deleteOfCategory(@IdOrSlugParam('kitchen') category: IdOrSlug): Promise<void> {
    return this.categoriesService.setImage(category, null);
  }

  @Get('images/:name')
  @Endpoint({
    id: 'getImageFile',
    summary: "Get an uploaded image's file",
    description:
      'Use the `url` and `thumbnailUrl` of an image. With `-800` or `-1400` before the `.webp` of `url`, its longer side has at most that many pixels. The file under a name never changes.',
    access: 'public',
    files: ['image/webp'],
    errors: [NotFound, StorageUnavailable],
  })
  async file(@Param('name') name: string, @Res({ passthrough: true }) response: Response): Promise<StreamableFile> {
    const bytes = await this.imageFilesService.get(name);
    response.set({
      'Cache-Control': 'public, max-age=31536000, immutable',
      'Cross-Origin-Resource-Policy': 'cross-origin',
    });
    return new StreamableFile(bytes, { type: 'image/webp' });
  }
}

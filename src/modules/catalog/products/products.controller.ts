import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '../../../core/access/caller.js';
import type { ExpectedVersions } from '../../../core/database/editable.entity.js';
import { Forbidden, SlugTaken, Unauthenticated } from '../../../core/errors/common.errors.js';
import { Endpoint } from '../../../core/http/endpoint.decorator.js';
import { IdOrSlugParam, IfMatch } from '../../../core/http/params.js';
import { IdempotencyKey } from '../../../core/idempotency/idempotency-key.decorator.js';
import type { IdOrSlug } from '../../../core/text/slug.js';
import { AlreadyOrdered, IsbnTaken, SkuTaken } from '../catalog.errors.js';
import { tagsOfList, tagsOfVariants } from '../catalog.tags.js';
import { NewProductDto, ProductChangesDto, ProductDto, ProductPageDto, ProductQuery } from './products.dto.js';
import { audienceOf, ProductsService } from './products.service.js';

@ApiTags('Products')
@Controller('products')
export class ProductsController {
  constructor(private readonly products: ProductsService) {}

  @Get()
  @Endpoint({
    id: 'listProducts',
    cache: tagsOfList,
    summary: 'List and search products',
    access: 'public',
    returns: ProductPageDto,
    errors: [Unauthenticated, Forbidden],
  })
  list(@CurrentCaller() caller: Caller | undefined, @Query() query: ProductQuery): Promise<ProductPageDto> {
    return this.products.list(caller, query);
  }

  @Post()
  @Endpoint({
    id: 'createProduct',
    example: {
      name: 'Enamel jug',
      status: 'active',
      variants: [{ options: { Colour: 'White' }, price: 2400, stock: 12 }],
    },
    summary: 'Create a product with its variants',
    access: 'editor',
    returns: ProductDto,
    created: '/products/{id}',
    errors: [SlugTaken, SkuTaken, IsbnTaken],
  })
  create(
    @CurrentCaller() caller: Caller,
    @Body() product: NewProductDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<ProductDto> {
    return this.products.create(caller.id, product, key);
  }

  @Get(':idOrSlug')
  @Endpoint({
    id: 'getProduct',
    summary: 'Read a product with its variants',
    access: 'public',
    returns: ProductDto,
    cache: ({ variants }: ProductDto) => tagsOfVariants(variants),
  })
  get(
    @CurrentCaller() caller: Caller | undefined,
    @IdOrSlugParam('stoneware-mug') where: IdOrSlug,
  ): Promise<ProductDto> {
    return this.products.get(where, audienceOf(caller));
  }

  @Patch(':idOrSlug')
  @Endpoint({
    id: 'updateProduct',
    example: { description: 'Holds 350 ml.', tags: ['gift'] },
    summary: 'Edit, publish or archive a product',
    access: 'editor',
    returns: ProductDto,
    errors: [SlugTaken, IsbnTaken],
  })
  update(
    @IdOrSlugParam('stoneware-mug') where: IdOrSlug,
    @Body() changes: ProductChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<ProductDto> {
    return this.products.update(where, changes, expected);
  }

  @Delete(':idOrSlug')
  @Endpoint({
    id: 'deleteProduct',
    summary: 'Delete a product that was never ordered',
    access: 'editor',
    errors: [AlreadyOrdered],
  })
  delete(@IdOrSlugParam('stoneware-mug') where: IdOrSlug, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.products.delete(where, expected);
  }
}

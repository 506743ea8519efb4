import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { TAGS } from '#core/cache/tags.js';
import { Forbidden, SlugTaken, Unauthenticated } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdempotencyKey } from '#core/http/idempotency/idempotency-key.decorator.js';
import { IdOrSlugParam, IfMatch } from '#core/http/params.js';
import { AlreadyOrdered, IsbnTaken, SkuTaken, StillReferenced } from '../catalog.errors.js';
import { tagsOfList, tagsOfVariants } from '../catalog.tags.js';
import { RelatedProductQuery, RelatedProductsDto } from '../sales/sales.dto.js';
import { SalesService } from '../sales/sales.service.js';
import { NewProductDto, ProductChangesDto, ProductDto, ProductPageDto, ProductQuery } from './products.dto.js';
import { audienceOf, ProductsService } from './products.service.js';

@ApiTags('Products')
@Controller('products')
export class ProductsController {
  constructor(
    private readonly productsService: ProductsService,
    private readonly salesService: SalesService,
  ) {}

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
    return this.productsService.list(caller, query);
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
    access: 'products:write',
    returns: ProductDto,
    created: '/products/{id}',
    errors: [SlugTaken, SkuTaken, IsbnTaken],
  })
  create(
    @CurrentCaller() caller: Caller,
    @Body() product: NewProductDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<ProductDto> {
    return this.productsService.create(caller.id, product, 'staff', key);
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
    return this.productsService.get(where, audienceOf(caller));
  }

  @Get(':idOrSlug/related')
  @Endpoint({
    id: 'listRelatedProducts',
    summary: 'List products to show beside one',
    description: 'First those that are bought with it, then the best sellers of its categories. All are active.',
    access: 'public',
    returns: RelatedProductsDto,
    cache: () => [TAGS.catalog, TAGS.stock, TAGS.sales],
  })
  related(
    @CurrentCaller() caller: Caller | undefined,
    @IdOrSlugParam('stoneware-mug') where: IdOrSlug,
    @Query() query: RelatedProductQuery,
  ): Promise<RelatedProductsDto> {
    return this.salesService.related(where, audienceOf(caller), query);
  }

  @Patch(':idOrSlug')
  @Endpoint({
    id: 'updateProduct',
    example: { description: 'Holds 350 ml.', tags: ['gift'] },
    summary: 'Edit, publish or archive a product',
    access: 'products:write',
    returns: ProductDto,
    errors: [SlugTaken, IsbnTaken],
  })
  update(
    @IdOrSlugParam('stoneware-mug') where: IdOrSlug,
    @Body() changes: ProductChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<ProductDto> {
    return this.productsService.update(where, changes, expected);
  }

  @Delete(':idOrSlug')
  @Endpoint({
    id: 'deleteProduct',
    summary: 'Delete a product that was never ordered',
    access: 'products:write',
    errors: [AlreadyOrdered, StillReferenced],
  })
  delete(@IdOrSlugParam('stoneware-mug') where: IdOrSlug, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.productsService.delete(where, expected);
  }
}

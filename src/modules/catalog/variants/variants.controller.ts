import { Body, Controller, Delete, Get, Patch, Post, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import type { IdOrSlug } from '#core/common/slug.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdempotencyKey } from '#core/http/idempotency/idempotency-key.decorator.js';
import { IdOrSlugParam, IdParam, IfMatch } from '#core/http/params.js';
import { AlreadyOrdered, LastVariant, SkuTaken, StillReferenced, TooManyVariants } from '../catalog.errors.js';
import { tagsOfVariants } from '../catalog.tags.js';
import { ProductDto } from '../products/products.dto.js';
import { audienceOf } from '../products/products.service.js';
import {
  NewVariantDto,
  OptionOrderDto,
  VariantChangesDto,
  VariantCombinationsDto,
  VariantDto,
} from './variants.dto.js';
import { VariantsService } from './variants.service.js';

@ApiTags('Variants')
@Controller()
export class VariantsController {
  constructor(private readonly variantsService: VariantsService) {}

  @Post('products/:idOrSlug/variants')
  @Endpoint({
    id: 'createVariant',
    example: { options: { Colour: 'Green' }, price: 1999, stock: 25 },
    summary: 'Add a variant to a product',
    access: 'products:write',
    returns: VariantDto,
    created: '/variants/{id}',
    errors: [SkuTaken, TooManyVariants],
  })
  create(
    @CurrentCaller() caller: Caller,
    @IdOrSlugParam('stoneware-mug') product: IdOrSlug,
    @Body() variant: NewVariantDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<VariantDto> {
    return this.variantsService.create(caller.id, product, variant, key);
  }

  @Post('products/:idOrSlug/variant-combinations')
  @Endpoint({
    id: 'createVariantCombinations',
    example: { options: [{ name: 'Colour', values: ['Blue', 'White', 'Ochre'] }], price: 1999, stock: 0 },
    summary: 'Make every variant from lists of option values',
    description: "Combinations that the product has stay as they are. All of its variants are put in the lists' order.",
    access: 'products:write',
    returns: ProductDto,
    errors: [SkuTaken, TooManyVariants],
  })
  createCombinations(
    @CurrentCaller() caller: Caller,
    @IdOrSlugParam('stoneware-mug') product: IdOrSlug,
    @Body() combinations: VariantCombinationsDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<ProductDto> {
    return this.variantsService.createCombinations(caller.id, product, combinations, key);
  }

  @Put('products/:idOrSlug/option-order')
  @Endpoint({
    id: 'orderOptions',
    summary: "Put a product's option values in order",
    description: 'Sorts its variants by the first list, then by the second. Values that a list lacks come last.',
    access: 'products:write',
    returns: ProductDto,
  })
  orderOptions(
    @IdOrSlugParam('stoneware-mug') product: IdOrSlug,
    @Body() order: OptionOrderDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<ProductDto> {
    return this.variantsService.orderOptions(product, order, expected);
  }

  @Get('variants/:id')
  @Endpoint({
    id: 'getVariant',
    summary: 'Read a variant',
    access: 'public',
    returns: VariantDto,
    cache: (variant: VariantDto) => tagsOfVariants([variant]),
  })
  get(@CurrentCaller() caller: Caller | undefined, @IdParam() id: string): Promise<VariantDto> {
    return this.variantsService.get(id, audienceOf(caller));
  }

  @Patch('variants/:id')
  @Endpoint({
    id: 'updateVariant',
    example: { compareAtPrice: 2499 },
    summary: 'Edit or archive a variant',
    description: "Stock changes only through an adjustment or a count. `If-Match` takes the variant's own ETag.",
    access: 'products:write',
    returns: VariantDto,
    errors: [SkuTaken],
  })
  update(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() changes: VariantChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<VariantDto> {
    return this.variantsService.update(caller.id, id, changes, expected);
  }

  @Delete('variants/:id')
  @Endpoint({
    id: 'deleteVariant',
    summary: 'Delete a variant that was never ordered',
    access: 'products:write',
    errors: [AlreadyOrdered, LastVariant, StillReferenced],
  })
  delete(@IdParam() id: string, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.variantsService.delete(id, expected);
  }
}

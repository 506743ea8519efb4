import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdempotencyKey } from '#core/http/idempotency/idempotency-key.decorator.js';
import { ProductUpdateDto, ProductUpdateResultDto } from './product-updates.dto.js';
import { ProductUpdatesService } from './product-updates.service.js';

@ApiTags('Products')
@Controller('product-updates')
export class ProductUpdatesController {
  constructor(private readonly productUpdatesService: ProductUpdatesService) {}

  @Post()
  @Endpoint({
    id: 'updateProducts',
    example: { filter: { category: 'kitchen' }, pricePercent: 10, dryRun: true },
    summary: 'Change the prices, status, categories or tags of many products',
    description: 'It changes all of them or none, and is one event and one audit entry.',
    access: 'products:write',
    returns: ProductUpdateResultDto,
  })
  update(
    @CurrentCaller() caller: Caller,
    @Body() update: ProductUpdateDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<ProductUpdateResultDto> {
    return this.productUpdatesService.update(caller.id, update, key);
  }
}

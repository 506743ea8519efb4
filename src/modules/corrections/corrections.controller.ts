import { Body, Controller, Patch } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam } from '#core/http/params.js';
import { InsufficientStock } from '#modules/catalog/catalog.errors.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { InvalidTransition, NotForSale, OverMaxPerOrder, PriceChanged } from '#modules/orders/orders.errors.js';
import { PaymentProviderUnavailable, PaymentUnderWay } from '#modules/payments/payments.errors.js';
import { PRICING_ERRORS } from '#modules/pricing/pricing.errors.js';
import { OrderChangesDto } from './corrections.dto.js';
import { TaxWouldChange } from './corrections.errors.js';
import { CorrectionsService } from './corrections.service.js';

@ApiTags('Orders')
@Controller('orders')
export class CorrectionsController {
  constructor(private readonly correctionsService: CorrectionsService) {}

  @Patch(':id')
  @Endpoint({
    id: 'updateOrder',
    example: { email: 'customer@example.com' },
    summary: 'Correct an order',
    description:
      'The e-mail address and the addresses while something is left to ship, and the items while it is unpaid. An unpaid ' +
      "order is priced again where that matters, after its payment page is closed. A paid order's tax cannot change.",
    access: 'orders:write',
    returns: OrderDto,
    errors: [
      ...[InvalidTransition, TaxWouldChange, PaymentUnderWay, PaymentProviderUnavailable, PriceChanged],
      ...[InsufficientStock, NotForSale, OverMaxPerOrder, ...PRICING_ERRORS],
    ],
  })
  update(@CurrentCaller() caller: Caller, @IdParam() id: string, @Body() changes: OrderChangesDto): Promise<OrderDto> {
    return this.correctionsService.correct(caller, id, changes);
  }
}

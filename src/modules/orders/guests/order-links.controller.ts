import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { OrderReferenceDto } from './order-links.dto.js';
import { OrderLinksService } from './order-links.service.js';

@ApiTags('Orders')
@Controller('order-links')
export class OrderLinksController {
  constructor(private readonly orderLinksService: OrderLinksService) {}

  @Post()
  @Endpoint({
    id: 'requestOrderLink',
    summary: "Have the link to an order's page mailed to its buyer",
    description: 'The answer is the same whether or not the number and the address match an order.',
    access: 'public',
    status: 202,
  })
  request(@Body() reference: OrderReferenceDto): Promise<void> {
    return this.orderLinksService.request(reference);
  }
}

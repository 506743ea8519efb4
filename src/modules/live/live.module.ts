import { Module } from '@nestjs/common';
import { AuthModule } from '#modules/auth/auth.module.js';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { AnnouncerService } from './announcer.service.js';
import { LiveGateway } from './live.gateway.js';
import { RelayService } from './relay.service.js';

@Module({
  imports: [AuthModule, CatalogModule, OrdersModule],
  providers: [LiveGateway, AnnouncerService, RelayService],
})
export class LiveModule {}

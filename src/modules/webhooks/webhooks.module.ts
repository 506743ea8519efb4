import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { DeliveriesRepository } from './deliveries.repository.js';
import { DeliveriesService } from './deliveries.service.js';
import { EndpointsRepository } from './endpoints.repository.js';
import { EndpointsService } from './endpoints.service.js';
import { SenderService } from './sender.service.js';
import { WebhookDelivery } from './webhook-delivery.entity.js';
import { WebhookEndpoint } from './webhook-endpoint.entity.js';
import { WebhooksController } from './webhooks.controller.js';

@Module({
  imports: [TypeOrmModule.forFeature([WebhookEndpoint, WebhookDelivery]), CatalogModule],
  controllers: [WebhooksController],
  providers: [EndpointsService, DeliveriesService, SenderService, EndpointsRepository, DeliveriesRepository],
  exports: [EndpointsService, DeliveriesService],
})
export class WebhooksModule {}

import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { Refund } from '#modules/payments/refunds/refund.entity.js';
import { StoreModule } from '#modules/store/store.module.js';
import { InvoiceWriterService } from './invoice-writer.service.js';
import { Invoice } from './invoice.entity.js';
import { InvoicesController } from './invoices.controller.js';
import { InvoicesRepository } from './invoices.repository.js';
import { InvoicesService } from './invoices.service.js';
import { InvoicingService } from './invoicing.service.js';

const services = [InvoicesService, InvoicingService];

@Module({
  imports: [OrdersModule, PaymentsModule, StoreModule, TypeOrmModule.forFeature([Invoice, Refund])],
  controllers: [InvoicesController],
  providers: [...services, InvoiceWriterService, InvoicesRepository],
  exports: services,
})
export class InvoicesModule {}

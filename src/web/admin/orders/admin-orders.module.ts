import { Module } from '@nestjs/common';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { CorrectionsModule } from '#modules/corrections/corrections.module.js';
import { CustomersModule } from '#modules/customers/customers.module.js';
import { InvoicesModule } from '#modules/invoices/invoices.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { PricingModule } from '#modules/pricing/pricing.module.js';
import { ReturnsModule } from '#modules/returns/returns.module.js';
import { ShipmentsModule } from '#modules/shipments/shipments.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { KitModule } from '#web/kit/kit.module.js';
import { AfterSalePages } from './after-sale.pages.js';
import { BulkPages } from './bulk.pages.js';
import { CorrectionPages } from './correction.pages.js';
import { CustomerPicker } from './customer-picker.js';
import { InvoicePages } from './invoice.pages.js';
import { InvoicesCard } from './invoices.card.js';
import { ItemPicker } from './item-picker.js';
import { NextStepsCard } from './next-steps.card.js';
import { OrderListPages } from './order-list.pages.js';
import { OrderPage } from './order.page.js';
import { PackingSlipPage } from './packing-slip.page.js';
import { PaymentsCard } from './payments.card.js';
import { RefundPage } from './refund.page.js';
import { ReturnsCard } from './returns.card.js';
import { ShipmentsCard } from './shipments.card.js';
import { StaffOrderPage } from './staff-order.page.js';
import { TimelineCard } from './timeline.card.js';
import { ToDoCard } from './to-do.card.js';

/** The back office's pages of orders, and of what follows the sale. */
@Module({
  imports: [
    KitModule,
    CatalogModule,
    CorrectionsModule,
    CustomersModule,
    InvoicesModule,
    OrdersModule,
    PaymentsModule,
    PricingModule,
    ReturnsModule,
    ShipmentsModule,
    UsersModule,
  ],
  providers: [
    AfterSalePages,
    BulkPages,
    CorrectionPages,
    CustomerPicker,
    InvoicePages,
    InvoicesCard,
    ItemPicker,
    NextStepsCard,
    OrderListPages,
    OrderPage,
    PackingSlipPage,
    PaymentsCard,
    RefundPage,
    ReturnsCard,
    ShipmentsCard,
    StaffOrderPage,
    TimelineCard,
    ToDoCard,
  ],
  exports: [ItemPicker, ToDoCard],
})
export class AdminOrdersModule {}

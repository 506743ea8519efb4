import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { pathOf } from '#core/common/shop-paths.js';
import { Settings } from '#core/config/settings.js';
import { allItems } from '#core/database/paging/page.dto.js';
import { Theme } from '#core/theme/theme.js';
import { type ProductDto, ProductQuery } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { type OrderDto, OrderQuery } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { ShipmentQuery } from '#modules/shipments/shipments.dto.js';
import { ShipmentsService } from '#modules/shipments/shipments.service.js';
import { type ThemePage, WebPage } from '#web/kit/page.js';
import { pagerOf } from '#web/kit/theme/pager.js';
import { imageOf, pictureOf } from '#web/kit/theme/pictures.js';
import { Slots } from '#web/kit/theme/slots.js';
import { sumsOf } from '#web/kit/theme/sums.js';
import { PAGE_SIZE, Visit } from '#web/kit/visit.js';
import { OwnInvoicePages } from './own-invoice.pages.js';
import { OwnOrderForms } from './own-order-forms.js';

/** For this long, an order's page thanks its buyer. */
const NEW_FOR_MS = 3_600_000;
const MAX_PICTURES = 100;

@Injectable()
export class OwnOrderPages {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly shipmentsService: ShipmentsService,
    private readonly productsService: ProductsService,
    private readonly ownInvoicePages: OwnInvoicePages,
    private readonly ownOrderForms: OwnOrderForms,
    private readonly slots: Slots,
    private readonly theme: Theme,
    private readonly settings: Settings,
  ) {}

  @WebPage('/account/orders', 'user', { menu: ['Account', 'Orders', 5] })
  async list(visit: Visit): Promise<ThemePage> {
    const query = visit.query(OrderQuery, ['q', 'page'], { limit: PAGE_SIZE, page: 1 });
    const page = await this.ordersService.list(asCustomer(visit.user), query);
    return {
      template: 'pages/orders',
      title: visit.text('Your orders'),
      data: { orders: page.items, pager: pagerOf(visit, page, query), q: query.q },
    };
  }

  /** Also the page of thanks, where a guest's link leads, and where a payment comes back to. */
  @WebPage('/account/orders/:id', 'public')
  async show(visit: Visit): Promise<ThemePage> {
    const viewer = { caller: visit.caller && asCustomer(visit.caller), token: visit.param('token') };
    const order = await this.ordersService.get(viewer, visit.id());
    const shipments = await allItems((page) =>
      this.shipmentsService.list(viewer, order.id, { ...new ShipmentQuery(), ...page }),
    );
    const products = await this.productsOf(order);
    const { storefront } = this.settings.store;
    const lines = order.items.map((line) => {
      const product = products.find(({ id }) => id === line.productId);
      const image = product && imageOf(product, line.variantId);
      const url = storefront && product && `${pathOf('product', product.slug)}?variant=${line.variantId}`;
      return { ...line, url, thumbnail: image && pictureOf(image).thumbnail };
    });
    const isNew =
      Date.now() - Date.parse(order.placedAt) < NEW_FOR_MS &&
      ['pending', 'paid'].includes(order.status) &&
      shipments.length === 0;
    return {
      template: 'pages/order',
      title: visit.text('Order {number}', { number: order.number }),
      data: {
        ...{ order, lines, shipments, isNew },
        sums: sumsOf(visit, order, this.theme.locale),
        invoices: await this.ownInvoicePages.linksOf(viewer, order.id),
        payment: order.status === 'pending' && (await this.ownOrderForms.payment(visit, viewer, order)),
        returns: await this.ownOrderForms.returns(visit, viewer, order, shipments),
        orderAgainForm:
          storefront && order.status !== 'pending' && this.ownOrderForms.orderAgain(visit, order, products),
        withdrawalForm: storefront && this.ownOrderForms.withdrawal(visit, order),
        slot: await this.slots.render('order', visit, order.id),
      },
    };
  }

  /** Those that are still on sale. */
  private async productsOf({ items }: OrderDto): Promise<ProductDto[]> {
    const ids = [...new Set(items.map(({ productId }) => productId))];
    const batches = Array.from({ length: Math.ceil(ids.length / MAX_PICTURES) }, (_, at) =>
      ids.slice(at * MAX_PICTURES, (at + 1) * MAX_PICTURES),
    );
    const pages = await Promise.all(
      batches.map((batch) =>
        this.productsService.list(undefined, { ...new ProductQuery(), ids: batch.join(), limit: MAX_PICTURES }),
      ),
    );
    return pages.flatMap((page) => page.items);
  }
}

/** Here a member of staff too sees only their own orders. */
function asCustomer(caller: Caller): Caller {
  return { ...caller, roles: ['user'], permissions: [] };
}

import { Injectable } from '@nestjs/common';
import { truncate } from '#core/common/fold.js';
import { type Html, html } from '#core/common/html.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { validate } from '#core/validation/validate.js';
import { ProductQuery } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { CustomerQuery } from '#modules/customers/customers.dto.js';
import { CustomersService } from '#modules/customers/customers.service.js';
import { OrderQuery } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { card, link, paragraph, table, type TableColumn } from '#web/kit/widgets.js';
import { customerColumns } from './customers/customer.pages.js';
import { orderColumns } from './orders/order-list.pages.js';
import { productColumns } from './products/product-list.page.js';

/** Answers the search box of the layout, from the lists that the visitor may read. */
@Injectable()
export class SearchPage {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly productsService: ProductsService,
    private readonly customersService: CustomersService,
  ) {}

  @WebPage('/admin/search', 'staff')
  async show(visit: Visit): Promise<View> {
    const { user, format } = visit;
    const q = truncate(visit.param('q')?.trim() ?? '', 200);
    const note = (text: string): Html => card(undefined, table([], [], text));
    if (!q)
      return { title: 'Search', body: note('Type a number, a name, an e-mail address or a SKU into the search box.') };

    const query = { q, limit: 8 };
    const found = <Row>(heading: string, page: Page<Row>, columns: TableColumn<Row>[]): Html | false => {
      const list = heading.toLowerCase();
      const all =
        page.nextCursor && paragraph(link(`/admin/${list}?q=${encodeURIComponent(q)}`, `All matching ${list}`));
      return page.items.length > 0 && card(heading, table(page.items, columns), all);
    };
    const cards = [
      visit.may('orders:read') &&
        found('Orders', await this.ordersService.list(user, validate(OrderQuery, query)), orderColumns(format)),
      visit.may('products:read') &&
        found(
          'Products',
          await this.productsService.list(user, validate(ProductQuery, { ...query, status: 'any' })),
          productColumns(format),
        ),
      visit.may('customers:read') &&
        found('Customers', await this.customersService.list(validate(CustomerQuery, query)), customerColumns(format)),
    ];
    return {
      title: `Search for “${q}”`,
      body: cards.some(Boolean) ? html`${cards}` : note('Nothing matches. Try fewer words, or the start of one.'),
    };
  }
}

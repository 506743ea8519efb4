import { Injectable } from '@nestjs/common';
import { type Html, html } from '#core/common/html.js';
import { CustomerChangesDto, type CustomerDto, CustomerQuery } from '#modules/customers/customers.dto.js';
import { CustomersService } from '#modules/customers/customers.service.js';
import { OrderQuery } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { CustomerGroupsService } from '#modules/users/customer-groups/customer-groups.service.js';
import type { Field } from '#web/kit/field.js';
import { counted, type Format } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import {
  badge,
  card,
  columns,
  facts,
  link,
  listing,
  paragraph,
  prose,
  SEARCH,
  table,
  type TableColumn,
} from '#web/kit/widgets.js';
import { orderColumns } from '../orders/order-list.pages.js';
import { customerGroupField } from '../pricing/discount-fields.js';

const PATH = '/admin/customers';
const SORT: Field = {
  name: 'sort',
  label: 'Sort by',
  kind: 'select',
  choices: [
    ['', 'Newest'],
    ['-spent', 'Most spent'],
    ['-orders', 'Most orders'],
    ['-lastOrderAt', 'Latest order'],
  ],
};

export function customerColumns(format: Format): TableColumn<CustomerDto>[] {
  return [
    ['Name', ({ id, name, userId }) => html`${link(`${PATH}/${id}`, name)} ${userId === null && badge('guest')}`],
    ['E-mail', ({ email }) => email],
    ['Orders', ({ orders }) => counted(orders, 'order'), 'nowrap'],
    ['Spent', ({ spent }) => format.money(spent), 'number'],
  ];
}

@Injectable()
export class CustomerPages {
  constructor(
    private readonly customersService: CustomersService,
    private readonly customerGroupsService: CustomerGroupsService,
    private readonly ordersService: OrdersService,
  ) {}

  @WebPage(PATH, 'customers:read', { menu: ['Customers', 'Customers', 10] })
  async list(visit: Visit): Promise<View> {
    const group = await customerGroupField(this.customerGroupsService);
    const list = listing(
      visit,
      await this.customersService.list(visit.listQuery(CustomerQuery, ['q', 'customerGroupId', 'sort'])),
      customerColumns(visit.format),
      'No customers yet. Everyone who orders or opens an account shows here.',
      [{ ...SEARCH, label: 'Name or e-mail' }, ...(group ? [group] : []), SORT],
    );
    return { title: 'Customers', body: card(undefined, list) };
  }

  @WebPage(`${PATH}/:id`, 'customers:read')
  async show(visit: Visit): Promise<View> {
    const { format } = visit;
    const customer = await this.customersService.get(visit.id());
    const { userId, customerGroupId, note } = customer;
    const group = customerGroupId && (await this.customerGroupsService.get(customerGroupId));
    const about = facts([
      ['E-mail', customer.email],
      ['Orders', customer.orders],
      ['Spent', format.money(customer.spent)],
      ['Latest order', format.time(customer.lastOrderAt)],
      ['Group', group ? group.name : 'None'],
      [
        'Marketing mail',
        customer.marketingConsent ? `Agreed ${format.time(customer.marketingConsentAt)}` : 'Not agreed',
      ],
      userId !== null && visit.may('users:read') && ['Account', link(`/admin/users/${userId}`, 'Sign-in and roles')],
      userId !== null &&
        visit.may('pricing:write') && ['Tax', link(`/admin/users/${userId}/tax-exemption`, 'Exemption')],
    ]);
    const details = visit.may('customers:write') ? await this.form(visit, customer) : note && paragraph(prose(note));
    return {
      title: customer.name,
      back: ['Customers', PATH],
      actions: userId === null && badge('guest'),
      body: columns(
        [visit.may('orders:read') && (await this.orders(visit, customer)), details && card('Details', details)],
        [card(undefined, about)],
      ),
    };
  }

  private async form(visit: Visit, customer: CustomerDto): Promise<Html> {
    const group = customer.userId !== null && (await customerGroupField(this.customerGroupsService, null, 'None'));
    return visit.form({
      submit: 'Save',
      dto: CustomerChangesDto,
      values: customer,
      fields: [
        group,
        { name: 'note', kind: 'textarea', blank: 'null', hint: 'Only staff see it.' },
        { name: 'marketingConsent', kind: 'checkbox', label: 'Has agreed to get marketing mail' },
      ],
      run: (changes, { expected }) =>
        this.customersService.update(visit.user, customer.id, changes, expected).then(() => 'The customer is saved.'),
    });
  }

  private async orders(visit: Visit, { userId, email }: CustomerDto): Promise<Html> {
    const filter: Record<string, string> = userId ? { customerId: userId } : { q: email };
    const { items, nextCursor } = await this.ordersService.list(visit.user, { ...new OrderQuery(), ...filter });
    // The search also finds addresses that hold the guest's.
    const own = items.filter((order) => userId ?? order.email === email);
    const all =
      nextCursor && paragraph(link(`/admin/orders?${new URLSearchParams(filter).toString()}`, 'All their orders'));
    return card('Orders', table(own, orderColumns(visit.format).toSpliced(1, 1), 'No orders yet.'), all);
  }
}

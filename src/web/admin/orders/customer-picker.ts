import { Injectable } from '@nestjs/common';
import { truncate } from '#core/common/fold.js';
import { UUID } from '#core/common/slug.js';
import { validate } from '#core/validation/validate.js';
import { type CustomerDto, CustomerQuery } from '#modules/customers/customers.dto.js';
import { CustomersService } from '#modules/customers/customers.service.js';
import { OrderQuery } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { addressFields, addressValues } from '#web/kit/address-fields.js';
import type { Choice, Field, FormInput } from '#web/kit/field.js';

/** Finds a customer for the form of a new order, and copies their details into it. */
@Injectable()
export class CustomerPicker {
  constructor(
    private readonly customersService: CustomersService,
    private readonly ordersService: OrdersService,
  ) {}

  async fields(typed: FormInput): Promise<Field[]> {
    const q = typed.customerSearch?.[0]?.trim();
    const found = q ? await this.find(q) : [];
    const search: Field = {
      name: 'customerSearch',
      label: 'Find a customer by name or e-mail',
      blank: 'omit',
      draftButton: 'Find',
      hint: q && found.length === 0 ? 'No customer matches. Enter their details below.' : undefined,
    };
    const choices = found.map(({ id, name, email }): Choice => [id, `${name}, ${email}`]);
    const choice: Field = {
      name: 'customer',
      kind: 'select',
      choices,
      blank: 'omit',
      draftButton: 'Use this customer',
    };
    return found.length > 0 ? [search, choice] : [search];
  }

  /** Fills in the chosen customer's e-mail address, and the address of their latest order. */
  async fill(typed: FormInput): Promise<void> {
    const id = typed.customer?.[0] ?? '';
    if (!UUID.test(id)) return;
    const { email, name, userId } = await this.customersService.get(id);
    const filter = userId ? { customerId: userId } : { q: email };
    const { items } = await this.ordersService.listAll({ ...new OrderQuery(), ...filter });
    const address = items.find((order) => userId ?? order.email === email)?.shippingAddress ?? { name };
    const values = addressValues('shippingAddress', address) as Record<string, string | null | undefined>;
    for (const field of addressFields('shippingAddress')) typed[field.name] = [values[field.name] ?? ''];
    Object.assign(typed, { email: [email], account: [id], customerSearch: [''] });
  }

  /** The account that was picked, unless another address has been typed since. */
  async accountOf(typed: FormInput): Promise<string | undefined> {
    const [id, email] = [typed.account?.[0] ?? '', typed.email?.[0]];
    if (!UUID.test(id)) return undefined;
    const customer = await this.customersService.get(id);
    return customer.email === email ? (customer.userId ?? undefined) : undefined;
  }

  private async find(q: string): Promise<CustomerDto[]> {
    return (await this.customersService.list(validate(CustomerQuery, { q: truncate(q, 200), limit: 10 }))).items;
  }
}

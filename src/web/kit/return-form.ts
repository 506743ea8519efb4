import { Html } from '#core/common/html.js';
import { OrderLineDto } from '#modules/orders/order-lines.dto.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { NewOrderReturnDto } from '#modules/returns/returns.dto.js';
import type { Form } from './form.js';
import { unitFields, withSomeItems } from './unit-fields.js';
import { Visit } from './visit.js';

const returnable = (line: OrderLineDto): number => line.returnableQuantity;

/** The form that asks for a return. There is none for an order with nothing to send back. */
export function returnForm(
  visit: Visit,
  order: OrderDto,
  submit: string,
  run: Form<NewOrderReturnDto>['run'],
): Html | false {
  return (
    order.items.some(returnable) &&
    visit.form({
      submit,
      collapsedLabel: `${visit.text(submit)}…`,
      dto: NewOrderReturnDto,
      fields: [
        ...unitFields(order.items, returnable, (english, values) => visit.format.text(english, values)),
        { name: 'reason', kind: 'textarea' },
      ],
      prepare: (values) => withSomeItems(values, order.items, returnable),
      run,
    })
  );
}

import { fault, invalid, ValidationFailed } from '#core/common/common.errors.js';
import { fillIn } from '#core/theme/dictionary.js';
import { OrderItemDto, OrderLineDto } from '#modules/orders/order-lines.dto.js';
import { titleOf } from '#modules/orders/order-text.js';
import type { Field } from './field.js';

// The fields with which a form chooses some of an order's units.

const fieldOf = (line: OrderLineDto): string => `units-${line.id}`;

/** A number field for each line that has units to choose from. */
export function unitFields(lines: OrderLineDto[], available: (line: OrderLineDto) => number, text = fillIn): Field[] {
  return lines
    .filter((line) => available(line) > 0)
    .map((line) => ({
      name: fieldOf(line),
      label: titleOf(line),
      kind: 'integer',
      blank: 'omit',
      hint: text('Units, at most {count}.', { count: available(line) }),
      halfWidth: true,
    }));
}

/** The initial values of those fields. */
export function unitValues(lines: OrderLineDto[], units: (line: OrderLineDto) => number | undefined): object {
  return Object.fromEntries(lines.map((line) => [fieldOf(line), units(line)]));
}

/** A form's values, with those fields turned into `items`. A number out of range is refused at its own field. */
export function withItems(
  values: Record<string, unknown>,
  lines: OrderLineDto[],
  available: (line: OrderLineDto) => number,
): { items: OrderItemDto[] } {
  const chosen = lines.map((line) => ({ line, quantity: Number(values[fieldOf(line)] ?? 0) }));
  const faults = chosen
    .filter(({ line, quantity }) => quantity < 0 || quantity > available(line))
    .map(({ line }) => fault(fieldOf(line), 'out_of_range', `must be from 0 to ${available(line)}`));
  if (faults.length > 0) throw invalid(...faults);
  const others = Object.entries(values).filter(([name]) => !name.startsWith('units-'));
  return {
    ...Object.fromEntries(others),
    items: chosen.filter(({ quantity }) => quantity > 0).map(({ line, quantity }) => ({ lineId: line.id, quantity })),
  };
}

/** Refuses a form in which no unit was chosen. */
export function withSomeItems(...args: Parameters<typeof withItems>): { items: OrderItemDto[] } {
  const request = withItems(...args);
  if (request.items.length === 0) throw new ValidationFailed('Enter a number of units for at least one item.');
  return request;
}

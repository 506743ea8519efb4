import type { AddressDto } from '#modules/orders/address.dto.js';
import type { OrderStatus } from '#modules/orders/order-state.js';
import type { OrderStepDto } from '#modules/orders/orders.dto.js';

const DAY = 86_400_000;
const DAYS = 90;
const TOWNS = [
  ['Portland', 'US'],
  ['Leeds', 'GB'],
  ['Lyon', 'FR'],
  ['Graz', 'AT'],
  ['Halifax', 'CA'],
] as const;

/** How many days after an order is placed it takes each step. */
const COURSE: [OrderStatus, number][] = [
  ['pending', 0],
  ['paid', 0.01],
  ['shipped', 3],
  ['completed', 8],
];

export interface DemoOrder {
  email: string;
  shippingAddress: AddressDto;
  lines: { sku: string; quantity: number }[];
  steps: Pick<OrderStepDto, 'status' | 'at'>[];
}

/** Three months of a shop that grows, oldest first. The seed is fixed, so every demo store sells the same. */
export function demoOrders(skus: string[], now: number): DemoOrder[] {
  let state = 7;
  const below = (limit: number): number => (state = (state * 48_271) % 2_147_483_647) % limit;
  return Array.from({ length: DAYS }, (_, day) => day).flatMap((day) =>
    Array.from({ length: below(2) + Math.floor((day + below(DAYS)) / 70) }, (_, place): DemoOrder => {
      const customer = 1 + below(10 + day);
      const [city, country] = TOWNS[customer % TOWNS.length] ?? TOWNS[0];
      const placed = now - (DAYS - day) * DAY + (place + 1) * 17_000_000 + below(9_000_000);
      const first = below(skus.length);
      return {
        email: `customer${customer}@example.com`,
        shippingAddress: { name: `Demo customer ${customer}`, line1: `${customer} Example Street`, city, country },
        lines: [...skus, ...skus].slice(first, first + 1 + below(3)).map((sku) => ({ sku, quantity: 1 + below(2) })),
        steps: COURSE.filter(([, after]) => placed + after * DAY < now).map(([status, after]) => ({
          status,
          at: new Date(placed + after * DAY).toISOString(),
        })),
      };
    }),
  );
}

export const ORDER_STATUSES = ['pending', 'paid', 'shipped', 'completed', 'cancelled'] as const;
export type OrderStatus = (typeof ORDER_STATUSES)[number];
export type OrderAction = 'pay' | 'ship' | 'complete' | 'cancel';
export type Actor = 'owner' | 'admin';

const STEPS: { action: OrderAction; from: OrderStatus; to: OrderStatus; by: Actor[] }[] = [
  { action: 'pay', from: 'pending', to: 'paid', by: ['admin'] },
  { action: 'ship', from: 'paid', to: 'shipped', by: ['admin'] },
  { action: 'complete', from: 'shipped', to: 'completed', by: ['admin'] },
  { action: 'cancel', from: 'pending', to: 'cancelled', by: ['admin', 'owner'] },
  { action: 'cancel', from: 'paid', to: 'cancelled', by: ['admin'] },
];

/** The state table. `undefined` means that the step is not allowed. */
export function nextStatus(from: OrderStatus, action: OrderAction, actor: Actor): OrderStatus | undefined {
  return STEPS.find((step) => step.from === from && step.action === action && step.by.includes(actor))?.to;
}

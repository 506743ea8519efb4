import { nextStatus, ORDER_STATUSES } from './order-states.js';

const stepsOf = (actor) =>
  ORDER_STATUSES.flatMap((from) =>
    ['pay', 'ship', 'complete', 'cancel'].flatMap((action) => {
      const to = nextStatus(from, action, actor);
      return to ? `${from} ${action} ${to}` : [];
    }),
  );

it('lets an owner only cancel what is pending', () => {
  expect(stepsOf('owner')).toEqual(['pending cancel cancelled']);
});

it('lets an admin go forward one step, or cancel before shipping', () => {
  expect(stepsOf('admin')).toEqual([
    'pending pay paid',
    'pending cancel cancelled',
    'paid ship shipped',
    'paid cancel cancelled',
    'shipped complete completed',
  ]);
});

import { defineError } from '#core/common/domain-error.js';

export const SetByEnvironment = defineError(409, 'set_by_environment', 'An environment variable sets this.');
export const CurrencyInUse = defineError(409, 'currency_in_use', 'The store has orders, so its currency is fixed.');
export const DemoInUse = defineError(
  409,
  'demo_in_use',
  "A plugin's data refers to the demo store. Delete that first.",
);

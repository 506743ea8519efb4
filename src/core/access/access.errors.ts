import { defineError } from '#core/common/domain-error.js';

export const SecondFactorSetupRequired = defineError(
  403,
  'second_factor_setup_required',
  'This store asks its staff for a second factor. Set one up first.',
);

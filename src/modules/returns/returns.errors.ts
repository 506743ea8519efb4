import { defineError } from '#core/common/domain-error.js';

export const ReturnTooLarge = defineError(
  409,
  'return_too_large',
  'That is more than has shipped and is not yet refunded or in a return.',
);
export const ReturnWindowClosed = defineError(409, 'return_window_closed', 'The time to ask for a return has run out.');

import { defineError } from '#core/common/domain-error.js';

export const TooManyAddresses = defineError(
  409,
  'too_many_addresses',
  'An address book holds 100 addresses. Delete one first.',
);

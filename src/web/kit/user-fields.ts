import type { SecondFactorDto } from '#modules/auth/second-factor/second-factor.dto.js';
import type { UserDto } from '#modules/users/users.dto.js';
import type { Field } from './field.js';

export const EMAIL: Field = { name: 'email', label: 'E-mail address', kind: 'email', autocomplete: 'email' };
export const PASSWORD_FIELD: Field = { name: 'password', kind: 'password', autocomplete: 'current-password' };
export const NEW_PASSWORD: Field = {
  ...PASSWORD_FIELD,
  autocomplete: 'new-password',
  hint: 'At least 8 characters. A few unrelated words make a good one.',
};
export const CODE: Field = {
  name: 'code',
  autocomplete: 'one-time-code',
  hint: 'From your authenticator app, or one of your recovery codes.',
};

/** The fields with which this user confirms a sensitive change: their password and code, if they have them. */
export function proofFields(user: UserDto, factor: SecondFactorDto): (Field | false)[] {
  return [user.hasPassword && PASSWORD_FIELD, factor.enabled && CODE];
}

import { defineError } from '../../core/errors/domain-error.js';

export const InvalidCredentials = defineError(401, 'invalid_credentials', 'The address or the password is wrong.');

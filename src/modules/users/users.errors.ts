import { defineError } from '../../core/errors/domain-error.js';

export const EmailTaken = defineError(409, 'email_taken', 'An account with this address exists.');
export const LastAdmin = defineError(409, 'last_admin', 'The store must keep one active admin.');
export const WrongPassword = defineError(403, 'wrong_password', 'This is not your current password.');

import { defineError } from '#core/common/domain-error.js';

export const EmailTaken = defineError(409, 'email_taken', 'An account with this address exists.');
export const LastAdmin = defineError(409, 'last_admin', 'The store must keep one active admin.');
export const UsernameTaken = defineError(409, 'username_taken', 'Someone has this username.');
/** The account is closed, so it cannot be changed. */
export const AccountClosed = defineError(409, 'account_closed', 'A closed account cannot be changed.');
export const EmailNotVerified = defineError(403, 'email_not_verified', 'Verify your e-mail address first.');
export const RoleNameTaken = defineError(409, 'role_name_taken', 'A role has this name.');
export const GroupNameTaken = defineError(409, 'group_name_taken', 'A customer group has this name.');

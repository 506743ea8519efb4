import { type ResourceData, defineEvent } from '#core/messaging/events/event.js';

/** An account was created, by its owner or by an admin. */
export const UserRegistered = defineEvent('user.registered');
/** An account was edited. The changes list roles and `active`, and no personal data. */
export const UserUpdated = defineEvent('user.updated');
/** An account was closed. Erase the personal data that you hold of it. */
export const UserClosed = defineEvent('user.closed');
/** A user's password was changed or reset. */
export const PasswordChanged = defineEvent('user.password_changed');
/** A user confirmed their present address. */
export const EmailVerified = defineEvent('user.email_verified');
/** A user asked for a new address, and has not confirmed it yet. */
export const EmailChangeRequested = defineEvent('user.email_change_requested');
/** A user confirmed a new address. */
export const EmailChanged = defineEvent<ResourceData & { previousEmail: string }>('user.email_changed');

import { type ResourceData, defineEvent } from '#core/messaging/events/event.js';

/** An account was created, by its owner or by an admin. */
export const UserRegistered = defineEvent('user.registered');
/** An account was edited. The changes list its roles, group and `active`, and no personal data. */
export const UserUpdated = defineEvent('user.updated');
/** An account was closed. Erase the personal data that you hold of it. */
export const UserClosed = defineEvent('user.closed');
/** A user's password was changed or reset. */
export const PasswordChanged = defineEvent('user.password_changed');
/** A user confirmed their present address. */
export const EmailVerified = defineEvent('user.email_verified');
/** One person proved both the mailbox and the account, so guests' orders under its address now join it. */
export const EmailClaimed = defineEvent('user.email_claimed');
/** A user asked for a new address, and has not confirmed it yet. */
export const EmailChangeRequested = defineEvent('user.email_change_requested');
/** A user confirmed a new address. */
export const EmailChanged = defineEvent<ResourceData & { previousEmail: string }>('user.email_changed');

/** A staff role was created. */
export const RoleCreated = defineEvent('role.created');
/** A staff role was renamed, or its permissions were changed. */
export const RoleUpdated = defineEvent('role.updated');
/** A staff role was deleted. */
export const RoleDeleted = defineEvent('role.deleted');

/** A customer group was created. */
export const CustomerGroupCreated = defineEvent('customer_group.created');
/** A customer group was renamed. */
export const CustomerGroupUpdated = defineEvent('customer_group.updated');
/** A customer group was deleted. */
export const CustomerGroupDeleted = defineEvent('customer_group.deleted');

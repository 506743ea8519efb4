import { type About, defineEvent } from '#core/messaging/events/event.js';

export const UserRegistered = defineEvent('user.registered');
/** Its changes list roles and `active`, and no personal data. */
export const UserUpdated = defineEvent('user.updated');
export const UserClosed = defineEvent('user.closed');
export const PasswordChanged = defineEvent('user.password_changed');
export const EmailVerified = defineEvent('user.email_verified');
export const EmailChangeRequested = defineEvent('user.email_change_requested');
export const EmailChanged = defineEvent<About & { previousEmail: string }>('user.email_changed');

import { defineEvent } from '#core/messaging/events/event.js';

/** `id` is null for an unknown account. The typed login is left out, since people often type their password there. */
export const SignInFailed = defineEvent<{ id: string | null; details: { reason: string; ip: string | null } }>(
  'sign_in.failed',
);
/** Published whether or not the address is known, so that the request takes the same time. */
export const ResetRequested = defineEvent<{ email: string }>('password_reset.requested');
/** A user asked for another link to confirm their address. */
export const VerificationRequested = defineEvent('verification.requested');

/** One or more of a user's sign-ins ended. The id is the user's. */
export const SignInEnded = defineEvent('sign_in.ended');
/** A second factor was turned on. The id is the user's. */
export const SecondFactorTurnedOn = defineEvent('second_factor.enabled');
/** A second factor was turned off. The id is the user's. */
export const SecondFactorTurnedOff = defineEvent('second_factor.disabled');
/** Recovery codes were replaced. The id is the user's. */
export const RecoveryCodesRenewed = defineEvent('second_factor.codes_renewed');
/** A sign-in provider was linked to an account. The id is the user's. */
export const ProviderLinked = defineEvent('provider.linked');
/** A sign-in provider was unlinked from an account. The id is the user's. */
export const ProviderUnlinked = defineEvent('provider.unlinked');

/** An API key was created. */
export const ApiKeyCreated = defineEvent('api_key.created');
/** An API key was revoked. */
export const ApiKeyRevoked = defineEvent('api_key.revoked');

/** Someone was invited to the staff. */
export const InvitationCreated = defineEvent('invitation.created');
/** An invitation was withdrawn, or replaced by a new one. */
export const InvitationWithdrawn = defineEvent('invitation.withdrawn');
/** An invitation was accepted, and its account opened. */
export const InvitationAccepted = defineEvent<{ id: string; details: { userId: string; invitedBy: string } }>(
  'invitation.accepted',
);

import { defineEvent } from '#core/messaging/events/event.js';

/** `id` is null for an unknown account. What was typed is left out: it is a password often enough. */
export const SignInFailed = defineEvent<{ id: string | null; details: { reason: string; ip: string | null } }>(
  'sign_in.failed',
);
/** Published whether or not the address is known, so that the request takes the same time. */
export const ResetRequested = defineEvent<{ email: string }>('password_reset.requested');
export const VerificationRequested = defineEvent('verification.requested');

// The id in these is the user's.
export const SignInEnded = defineEvent('sign_in.ended');
export const SecondFactorTurnedOn = defineEvent('second_factor.enabled');
export const SecondFactorTurnedOff = defineEvent('second_factor.disabled');
export const RecoveryCodesRenewed = defineEvent('second_factor.codes_renewed');
export const ProviderLinked = defineEvent('provider.linked');
export const ProviderUnlinked = defineEvent('provider.unlinked');

export const ApiKeyCreated = defineEvent('api_key.created');
export const ApiKeyRevoked = defineEvent('api_key.revoked');

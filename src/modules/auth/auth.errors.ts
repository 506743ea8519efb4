import { defineError } from '#core/common/domain-error.js';

export const InvalidCredentials = defineError(401, 'invalid_credentials', 'The address or the password is wrong.');
export const WrongPassword = defineError(403, 'wrong_password', 'This is not your current password.');
export const RecentSignInRequired = defineError(403, 'recent_sign_in_required', 'Sign in again, then repeat this.');
export const SecondFactorRequired = defineError(403, 'second_factor_required', 'Send this again with a code.');
export const WrongCode = defineError(403, 'wrong_code', 'The code is wrong, or was used before.');
export const SecondFactorEnabled = defineError(409, 'second_factor_enabled', 'A second factor is on already.');
export const NoSecondFactor = defineError(409, 'no_second_factor', 'Set a second factor up first.');
export const ProviderTaken = defineError(409, 'provider_taken', "The provider's account is linked to another user.");
export const ProviderEmailMissing = defineError(409, 'provider_email_missing', 'The provider gave no e-mail address.');
export const ProviderUnavailable = defineError(503, 'provider_unavailable', 'The provider does not answer.');
export const TooManyKeys = defineError(409, 'too_many_keys', 'A user can have 100 API keys. Revoke one first.');

import { defineEvent } from '#core/messaging/events/event.js';

/** Staff changed a customer's note or metadata. The details name the fields, and not what they hold. */
export const CustomerUpdated = defineEvent<{ id: string; details: { fields: string[] } }>('customer.updated');
/** Consent to marketing was given or withdrawn. The id is the customer's. */
export const MarketingConsentChanged = defineEvent('customer.consent_changed');
/** A user downloaded their data. The id is the user's. */
export const DataDownloaded = defineEvent('customer.data_downloaded');

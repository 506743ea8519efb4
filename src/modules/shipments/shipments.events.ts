import { defineEvent } from '#core/messaging/events/event.js';

// The id in these is the shipment's.
export const ShipmentCreated = defineEvent('shipment.created');
/** Its carrier or tracking was corrected. */
export const ShipmentUpdated = defineEvent('shipment.updated');

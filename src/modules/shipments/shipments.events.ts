import { defineEvent } from '#core/messaging/events/event.js';

/** A parcel has left. The id is the shipment's. */
export const ShipmentCreated = defineEvent('shipment.created');
/** A parcel's carrier or tracking was corrected. */
export const ShipmentUpdated = defineEvent('shipment.updated');

import { defineError } from '#core/common/domain-error.js';

export const ShipmentTooLarge = defineError(409, 'shipment_too_large', 'That is more than is open.');

import { defineError } from 'tillhouse';

export const NotABuyer = defineError(403, 'not_a_buyer', 'Only those who have bought a product can review it.');
export const AlreadyReviewed = defineError(409, 'already_reviewed', 'You have reviewed this product before.');

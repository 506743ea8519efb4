import { defineEvent } from 'tillhouse';

export const ReviewCreated = defineEvent('review.created', { webhook: true });

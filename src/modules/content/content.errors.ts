import { defineError } from '#core/common/domain-error.js';

export const PurposeTaken = defineError(409, 'page_purpose_taken', 'Another page is used for this already.');

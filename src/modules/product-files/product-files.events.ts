import { defineEvent } from '#core/messaging/events/event.js';
import type { ImportCountsDto } from './product-imports.dto.js';

/** The one event of an import, however many products it changed. */
export const ProductsImported = defineEvent<{ id: string; details: Pick<ImportCountsDto, keyof ImportCountsDto> }>(
  'products.imported',
);

/** A fetch of imported pictures has tried all of them. */
export const ImagesFetched = defineEvent<{ id: string; details: { total: number; fetched: number; failed: number } }>(
  'images.fetched',
);

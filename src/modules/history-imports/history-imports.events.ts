import { defineEvent } from '#core/messaging/events/event.js';
import type { HistoryImportCountsDto } from './history-imports.dto.js';

interface Imported {
  id: string;
  details: Pick<HistoryImportCountsDto, keyof HistoryImportCountsDto>;
}

/** The one event of an import of customers. Their accounts have no `user.registered`. */
export const CustomersImported = defineEvent<Imported>('customers.imported');
/** The one event of an import of past orders. The orders have none of their own. */
export const OrdersImported = defineEvent<Imported>('orders.imported');

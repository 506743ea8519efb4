import { defineEvent, type ResourceData } from '#core/messaging/events/event.js';

/** The store's settings or its logo changed. `details.fields` names which. */
export const StoreUpdated = defineEvent<ResourceData & { details: { fields: string[] } }>('store.updated');
/** The demo products, customers and orders were removed. */
export const DemoRemoved = defineEvent<{ id: null; details: { products: number; orders: number } }>('demo.removed');

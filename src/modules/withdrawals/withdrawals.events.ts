import { defineEvent } from '#core/messaging/events/event.js';

/** Someone stated that they withdraw from a contract. It has not been matched with an order yet. */
export const WithdrawalReceived = defineEvent('withdrawal.received');
/** The store has acted on a withdrawal, which now has its `outcome`. */
export const WithdrawalProcessed = defineEvent('withdrawal.processed');

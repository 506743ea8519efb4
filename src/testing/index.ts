// `tillhouse/testing`. It works with any test runner.
export { type Answer, brief, type Client, ok } from './client.js';
export { TestStore } from './test-store.js';
export { testPaymentProvider } from './payment-provider-tests.js';

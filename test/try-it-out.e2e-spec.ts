import { brief, exampleOf } from './support/client.js';
import { useStore } from './support/store.js';

// No job runs, so nothing is sent to the webhook address in the examples.
const store = useStore({ DEMO_DATA: 'true', RUN_JOBS: 'false' });

/** They need what no example can hold: a file, a provider, a token from a mail or an answer, or the admin's password. */
const NEED_MORE =
  `uploadImage importProducts getImageFile startProviderSignIn landFromProvider loginWithProvider linkIdentity
  refresh resetPassword verifyEmail setUpSecondFactor enableSecondFactor renewRecoveryCodes disableSecondFactor
  acceptInvitation receiveStripeEvent receiveProviderEvent mergeCart uploadStoreLogo getStoreLogo
  uploadCategoryImage importCustomers importOrders`.split(/\s+/);

it("takes every example as it stands, in the document's order", async () => {
  const { document } = store.contract;
  const outcomes = {};
  let customer;

  for (const [template, item] of Object.entries(document.paths)) {
    for (const [method, { operationId, parameters = [], requestBody, 'x-access': access }] of Object.entries(item)) {
      if (
        NEED_MORE.includes(operationId) ||
        method === 'delete' ||
        /^(logout|closeAccount|changePassword)/.test(operationId)
      )
        continue;
      const path = template.replace(
        /\{(\w+)\}/g,
        (_, name) => parameters.find((one) => one.name === name).schema.example,
      );
      const filled = parameters.filter(
        (one) => one.in === 'query' && (one.schema.example ?? one.schema.default) !== undefined,
      );
      const query = new URLSearchParams(filled.map(({ name, schema }) => [name, schema.example ?? schema.default]));
      const content = requestBody?.content['application/json'];
      const body = content && (content.example ?? exampleOf(document, content.schema));
      const client = { public: customer ?? store.guest, user: customer }[access] ?? store.admin;

      const answer = await client.send(method.toUpperCase(), `${path}?${query}`, body);

      if (operationId === 'register') customer = store.guest.as(answer.body);
      // Only the mug's variant has the example id. Any other must come from an earlier answer.
      const needsId = template.includes('{id}') && !template.includes('/variants/') && answer.status === 404;
      // So must the id in a generated module's ref, which is also a filter of its list.
      const [error] = answer.body?.errors ?? [];
      const needsRef = error?.code === 'not_found' && item.get?.parameters.some(({ name }) => name === error.field);
      outcomes[operationId] = answer.status < 300 || needsId || needsRef ? 'works' : brief(answer);
    }
  }

  expect(Object.entries(outcomes).filter(([, outcome]) => outcome !== 'works')).toEqual([]);
  expect(await customer.all('/orders')).toMatchObject([{ total: 3998 }]);
});

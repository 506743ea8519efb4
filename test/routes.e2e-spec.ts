import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { brief, exampleOf, ok } from './support/client.js';
import { useStore } from './support/store.js';

// No job runs, so nothing is sent to the webhook addresses that the examples name.
const store = useStore({ RUN_JOBS: 'false' });
const RANK = ['public', 'user', 'editor', 'admin'];

const NO_KEYS = {
  user: `logout logoutAll changePassword changeEmail closeAccount listSessions endSession listIdentities linkIdentity
    unlinkIdentity getSecondFactor setUpSecondFactor enableSecondFactor disableSecondFactor renewRecoveryCodes
    listApiKeys createApiKey getApiKey revokeApiKey exportOwnData`,
  admin: 'createUser removeSecondFactor createInvitation',
};

/** Open only in that an order's token serves in place of a sign-in. */
const BY_TOKEN = `getOrder cancelOrder startPayment listPayments listShipments getShipment requestReturn listOrderReturns
  getReturn listOrderInvoices getInvoice getInvoicePdf getInvoiceXml`;

/** A body is validated before the service asks who calls. */
const BODIES = { requestReturn: { items: [{ lineId: randomUUID(), quantity: 1 }], reason: 'Too small' } };

/** Written out, so that a route that is opened or closed by mistake fails here. A new one is held to what it declares. */
const ACCESS = {
  public: `getHealth getReadiness register login refresh listProducts getProduct getVariant listCategories getCategory
    quoteOrder forgotPassword resetPassword verifyEmail listSignInProviders startProviderSignIn landFromProvider
    loginWithProvider getImageFile listPosts getPost listPostTags getPostFeed listComments getComment placeOrder
    listPaymentProviders receiveStripeEvent receiveProviderEvent acceptInvitation getStore getStoreLogo createCart
    ${BY_TOKEN}`,
  user: `getProfile updateProfile listOrders resendVerification createComment deleteComment listOwnPermissions getOwnCart
    mergeCart listAddresses createAddress getAddress replaceAddress deleteAddress getMarketingConsent setMarketingConsent
    ${NO_KEYS.user}`,
  editor: `createProduct updateProduct deleteProduct createVariant updateVariant deleteVariant adjustStock
    listStockMovements createCategory updateCategory deleteCategory uploadImage updateImage deleteImage importProducts
    listProductImports getProductImport exportProducts createPost updatePost deletePost getInventory countStock`,
  admin: `listUsers getUser updateUser payOrder shipOrder completeOrder exportOrders listAuditEntries listFailedJobs retryJob
    getSummaryReport getRevenueReport getCategoryReport getTopCustomersReport getTopProductsReport getLowStockReport
    listWebhookEndpoints createWebhookEndpoint getWebhookEndpoint updateWebhookEndpoint deleteWebhookEndpoint
    createRefund listRefunds getRefund listDiscounts createDiscount getDiscount updateDiscount deleteDiscount listTaxRates
    createTaxRate getTaxRate updateTaxRate deleteTaxRate listShippingMethods createShippingMethod getShippingMethod
    updateShippingMethod deleteShippingMethod placeStaffOrder updateOrder listOrderTimeline addOrderNote listShortOrders
    quoteRefund cancelRefund markRefundSent listDisputes getDispute createShipment updateShipment listReturns approveReturn
    rejectReturn receiveReturn updateStore uploadStoreLogo deleteStoreLogo getDemoData deleteDemoData listPermissions
    listRoles createRole getRole updateRole deleteRole listInvitations getInvitation withdrawInvitation listCustomers
    getCustomer updateCustomer listCustomerGroups createCustomerGroup getCustomerGroup updateCustomerGroup deleteCustomerGroup
    issueInvoice reissueInvoice listInvoices exportInvoices getTaxReport
    rotateWebhookSecret testWebhookEndpoint listWebhookDeliveries getWebhookDelivery resendWebhookDelivery ${NO_KEYS.admin}`,
};
const accessOf = (id) => Object.keys(ACCESS).find((access) => ACCESS[access].split(/\s+/).includes(id));

it('documents every route that Express serves, as the committed openapi.json does', () => {
  const served = store.app
    .getHttpAdapter()
    .getInstance()
    .router.stack.flatMap(({ route }) => (route && /^\/(api\/v1\/\w|health)/.test(route.path) ? route : []))
    // Nest's own 404 handlers take every method.
    .filter(({ methods }) => Object.keys(methods).length === 1)
    .map(({ path, methods }) => `${Object.keys(methods)[0].toUpperCase()} ${path.replace(/:(\w+)/g, '{$1}')}`);

  expect(served.sort()).toEqual(store.contract.operations.map(({ method, path }) => `${method} ${path}`).sort());
  expect(store.contract.document).toEqual(JSON.parse(readFileSync('openapi.json', 'utf8')));
});

it.each(RANK)('lets %s through exactly where it may', async (role) => {
  let client = role === 'public' ? store.guest : await store.register(role);

  for (const { method, path, operationId, security, 'x-access': documented } of store.contract.operations) {
    const access = accessOf(operationId) ?? documented;
    const answer = await client.send(method, path.replace(/\{\w+\}/g, randomUUID()), BODIES[operationId]);

    const refusal = role === 'public' ? '401 unauthenticated' : '403 forbidden';
    const needed = BY_TOKEN.split(/\s+/).includes(operationId) ? 'user' : access;
    const expected = RANK.indexOf(role) >= RANK.indexOf(needed) ? 'let through' : refusal;
    const refused = answer.status >= 500 || ['unauthenticated', 'forbidden'].includes(answer.body?.code);
    const outcome = refused ? brief(answer) : 'let through';
    expect([operationId, documented, security.length, outcome]).toEqual([
      operationId,
      access,
      access === 'public' ? 2 : 1,
      expected,
    ]);
    if (answer.status === 204 && operationId.startsWith('logout')) client = await store.login(client.user.email);
  }
});

it("keeps even an admin's API key from sign-ins, keys, passwords and second factors", async () => {
  const { key } = await ok(store.admin.post('/api-keys', { name: 'All', roles: ['admin'] }));
  const refused = [];

  for (const { method, path, operationId } of store.contract.operations) {
    const answer = await store.guest.as({ accessToken: key }).send(method, path.replace(/\{\w+\}/g, randomUUID()));
    if (answer.status === 403) refused.push(`${operationId} ${answer.body.code}`);
  }

  const expected = Object.values(NO_KEYS).flatMap((ids) => ids.split(/\s+/));
  expect(refused.sort()).toEqual(expected.map((id) => `${id} sign_in_required`).sort());
});

it('gives every operation its own id, a summary and examples', () => {
  const { operations } = store.contract;
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);

  for (const { summary, requestBody, responses } of operations) {
    expect(summary).toBeTruthy();
    for (const part of [requestBody, ...Object.values(responses)]) {
      const schema = part?.content?.['application/json']?.schema;
      if (schema) expect(exampleOf(store.contract.document, schema)).toEqual(expect.any(Object));
    }
  }
});

it('answers with a currency wherever it answers with money, and pages every list in one way', () => {
  const { document, operations } = store.contract;
  const named = ({ $ref }) => document.components.schemas[$ref?.split('/').at(-1)];
  const lacksCurrency = (schema) => {
    const { properties = {}, items, description = '' } = named(schema) ?? schema;
    const inner = [...Object.values(properties), ...(items ? [items] : [])];
    return !properties.currency && (description.includes('minor unit') || inner.some(lacksCurrency));
  };

  const faulty = operations.filter(({ responses, parameters = [] }) => {
    const schema = (responses[200] ?? responses[201])?.content?.['application/json']?.schema;
    const paging = parameters.filter(({ name }) => ['limit', 'cursor', 'page'].includes(name));
    return schema && (lacksCurrency(schema) || Boolean(named(schema)?.properties.nextCursor) !== (paging.length === 3));
  });

  expect(faulty.map(({ operationId }) => operationId)).toEqual([]);
});

it('serves Swagger UI and its files itself', async () => {
  const page = await (await fetch(`${store.url}/docs`)).text();
  const files = [...page.matchAll(/(?:src|href)=["']([^"'#]+)["']/g)].map(
    ([, link]) => new URL(link, `${store.url}/docs`),
  );

  expect(files.length).toBeGreaterThan(2);
  for (const file of files) expect([file.origin, (await fetch(file)).status]).toEqual([store.url, 200]);
});

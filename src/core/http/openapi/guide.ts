/** The text above the operations at /docs. */
export const GUIDE = `
A store's catalogue, accounts and orders. On the demo store, the examples work as they stand; only an order, a post or
anything else that you make has to be made first, and its id pasted in. In TypeScript, \`tillhouse/client\` is a typed
client that pages, refreshes tokens and retries. For another language, run a generator on \`/openapi.json\`.

## Signing in, and a first order

1. Try **POST /api/v1/auth/register**. Press **Authorize** and paste the \`accessToken\`, or in code send it as
   \`Authorization: Bearer …\`. For staff routes, sign in as the admin that the first start printed.
2. Try **GET /api/v1/products**. What you order is one of a product's \`variants\`.
3. Try **POST /api/v1/orders**. Its example names the demo store's blue mug. A guest can order too.
4. Try **POST /api/v1/orders/{id}/payments**. It gives a page to send the browser to, or instructions for a transfer.

A storefront can keep its cart here instead: **POST /api/v1/carts**, then **POST /api/v1/carts/{id}/checkout** in place of step 3.

An access token lasts \`expiresIn\` seconds; **POST /api/v1/auth/refresh** trades the refresh token for a new pair. A server
can use an API key instead. A token that is sent but not valid answers 401, on open routes too.

## Errors

Every error is \`application/problem+json\`. Branch on \`code\`, which never changes; \`errors\` names the fields at fault.
Each operation lists its own codes. These can come from most:

| Status | Code | What to do |
| --- | --- | --- |
| 401 | \`unauthenticated\`, \`invalid_token\` | sign in, or refresh |
| 403 | \`forbidden\` | the permission is missing |
| 404 | \`not_found\` | it is absent, or someone else's |
| 412 | \`precondition_failed\` | it was edited since you read the \`ETag\` that you sent as \`If-Match\` |
| 422 | \`validation_failed\` | mend the fields; unknown ones are refused too |
| 429, 503 | \`rate_limited\`, \`service_unavailable\` | wait \`Retry-After\` seconds |

## Conventions

- **Paging.** A list is \`{items, nextCursor}\`. Pass \`nextCursor\` as \`cursor\` until it is \`null\`, or use \`page\` to get a \`total\`.
- **Filters.** Lists take \`from\` and \`to\` (days in the store's time zone, both included), \`sort\` (with \`-\` for
  descending) and, where the items have a status, \`status=any\`.
- **Enums** in answers gain no value, except those marked \`x-open-enum\`.
- **Money** is a whole number of the currency's minor unit: 1999 is 19.99 USD.
- **Idempotency.** An order sent again with the same \`Idempotency-Key\` and body gives the first answer again, never a
  second order. Always send a key, and keep it when you retry after a timeout or a 5xx.
- **Rate limits.** By default 6,000 requests a minute from one IP address, and 10 wrong logins. A JSON body is at most 1 MiB.

## Hearing of changes

- **Webhooks.** An admin registers a URL at **POST /api/v1/webhook-endpoints**. Check each delivery with a
  [Standard Webhooks](https://www.standardwebhooks.com) library, answer 2xx, and drop repeats by \`webhook-id\`. The payloads
  are under Webhooks below. Those of products, categories and posts have the \`slug\`, for dropping a cached page.
- **Live events** come over Socket.IO, at this address: \`io(url, { auth: (send) => send({ token }) })\`, or without a token
  as a guest. When a reconnect fails with \`invalid_token\`, refresh the token and call \`connect()\`.
  Listen for \`order.placed\`, \`order.paid\`, \`order.shipped\`, \`order.completed\`, \`order.cancelled\`,
  \`order.expired\` and \`order.refunded\` (\`{id, number, status}\`: your own, or all for an admin) and \`stock.low\` (\`{id, stock}\`, for editors). Emit \`watch\` with a
  product's id to get \`stock.changed\` (\`{productId, variants: [{id, stock}]}\`), and \`unwatch\` to stop. Its
  acknowledgement is the present stock, or \`{error}\`.
`.trim();

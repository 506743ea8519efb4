/** The text above the operations at /docs. */
export const GUIDE = `
A store's catalogue, accounts and orders.

## A first order

1. \`POST /api/v1/auth/register\` with an \`email\`, a \`password\` and a \`name\`. Press **Authorize** and paste the
   \`accessToken\`, or send it as \`Authorization: Bearer …\`.
2. \`GET /api/v1/products?q=mug\`, and take the \`id\` of one of a product's \`variants\`.
3. \`POST /api/v1/orders\` with that \`variantId\`, an address and an \`Idempotency-Key\` of your choice.

## Conventions

- **Tokens.** An access token lasts \`expiresIn\` seconds. \`POST /api/v1/auth/refresh\` trades the refresh token for a new
  pair. A token that is sent but not valid answers 401, on open routes too.
- **Money** is a whole number of the currency's minor unit: 1999 is 19.99 USD.
- **Errors** are \`application/problem+json\`. Branch on \`code\`; \`errors\` names the fields at fault. Unknown fields are
  refused. After a 429 or a 503, wait \`Retry-After\` seconds.
- **Lists** answer \`{items, nextCursor}\`. Pass \`nextCursor\` as \`cursor\` until it is \`null\`, or use \`page\` to get a \`total\`.
- **Retries.** An order sent again with the same \`Idempotency-Key\` and body gives the first answer again, never a second
  order. Always send a key, and keep it when you retry after a timeout or a 5xx.
- **Edits.** Send the \`ETag\` you read as \`If-Match\`, and you cannot overwrite someone else's edit.
- **Limits.** A JSON body is at most 1 MiB. Each field's limits stand in its schema.
`.trim();

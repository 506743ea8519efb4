import type { RepeatableCall } from '#core/http/idempotency/idempotency.service.js';
import type { Viewer } from './guests/viewer.js';

/** Names a call on one order for its Idempotency-Key. The key belongs to the account, or to whoever has the token. */
export function orderCall(
  operation: string,
  { caller }: Viewer,
  orderId: string,
  body: object,
  key: string | undefined,
): RepeatableCall<object> {
  return {
    scope: `${operation} ${caller?.id ?? orderId}`,
    key,
    request: { orderId, ...body },
    subjectOf: () => orderId,
  };
}

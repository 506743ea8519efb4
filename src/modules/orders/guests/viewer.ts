import { ApiHeader } from '@nestjs/swagger';
import { type Caller, callerOf } from '#core/access/caller.js';
import { Unauthenticated } from '#core/common/common.errors.js';
import { parameter } from '#core/http/params.js';

/** Who asks about an order: someone who is signed in, someone who holds its token, or both. */
export interface Viewer {
  caller?: Caller;
  token?: string;
}

export function CurrentViewer(): ParameterDecorator {
  return parameter(
    (request): Viewer => ({ caller: callerOf(request), token: request.get('Order-Token') }),
    ApiHeader({
      name: 'Order-Token',
      required: false,
      description: "In place of a sign-in: the `token` of a guest's order.",
    }),
    [Unauthenticated],
  );
}

import { ApiHeader } from '@nestjs/swagger';
import { fault, invalid, ValidationFailed } from '#core/common/common.errors.js';
import { parameter } from '../params.js';
import { IdempotencyKeyReused } from './idempotency.service.js';

const KEY = /^[ -~]{1,255}$/;

/** The `Idempotency-Key` header, or `undefined`. */
export function IdempotencyKey(): ParameterDecorator {
  return parameter(
    (request) => {
      const key = request.get('Idempotency-Key');
      if (key === undefined || KEY.test(key)) return key;
      throw invalid(fault('Idempotency-Key', 'invalid_format', 'must be 1 to 255 printable ASCII characters'));
    },
    ApiHeader({
      name: 'Idempotency-Key',
      required: false,
      schema: { type: 'string', pattern: KEY.source },
      description:
        'A value of your own for this attempt, such as a UUID. For at least 24 hours the same key and body give the ' +
        'first answer again. A refused request does not use up its key.',
    }),
    [IdempotencyKeyReused, ValidationFailed],
  );
}

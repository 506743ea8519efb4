import { type ArgumentMetadata, Injectable, type PipeTransform, type Type } from '@nestjs/common';
import { validate } from './validate.js';

const textBodies = new WeakSet<object>();

/** Marks a body whose numbers and booleans arrive as text, as in a multipart form. */
export function markAsText(body: object): object {
  textBodies.add(body);
  return body;
}

/** Validates every `@Body()` and `@Query()` against its DTO. */
@Injectable()
export class ValidationPipe implements PipeTransform {
  transform(value: unknown, { type, metatype }: ArgumentMetadata): unknown {
    if (type !== 'body' && type !== 'query') return value;
    return validate(metatype as Type<object>, value === undefined ? {} : value, {
      fromText: type === 'query' || textBodies.has(value as object),
    });
  }
}

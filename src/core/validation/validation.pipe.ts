import { type ArgumentMetadata, Injectable, type PipeTransform, type Type } from '@nestjs/common';
import { validate } from './validate.js';

/** Validates every `@Body()` and `@Query()` against its DTO. */
@Injectable()
export class ValidationPipe implements PipeTransform {
  transform(value: unknown, { type, metatype }: ArgumentMetadata): unknown {
    if (type !== 'body' && type !== 'query') return value;
    return validate(metatype as Type<object>, value === undefined ? {} : value, { fromText: type === 'query' });
  }
}

import type { Type } from '@nestjs/common';
import { IntersectionType } from '@nestjs/swagger';
import { DateField } from '#core/validation/date-fields.js';
import { nameEnum, withAny } from '#core/validation/enums.js';
import type { FieldOptions } from '#core/validation/field.js';
import { EnumField } from '#core/validation/fields.js';
import { PageQuery } from './page.dto.js';

/** The field that a `sort` names, without its direction. */
export type SortName<Sort extends string> = Sort extends `-${infer Name}` ? Name : Sort;

export class DateRangeQuery {
  @DateField({ optional: true, description: "The first day, in the store's time zone." })
  from?: string;

  @DateField({ optional: true, description: 'The last day, which is included.' })
  to?: string;
}

/**
 * The base of a list's query: paging, `from`, `to` and `sort`. The first of `sorts` is the default, and without any
 * the newest come first. Each works in both directions, and so does `createdAt`. OpenAPI names them `${subject}Sort`.
 *
 * @example
 * class ReviewQuery extends ListQuery('Review', '-rating') {}
 */
export function ListQuery<Sort extends string = never>(
  subject: string,
  ...sorts: Sort[]
): Type<PageQuery & DateRangeQuery & { sort: `${'' | '-'}${SortName<Sort> | 'createdAt'}` }> {
  const initial = sorts[0] ?? '-createdAt';
  const names = new Set([...sorts.map((sort) => sort.replace(/^-/, '')), 'createdAt']);
  const values = [...names].flatMap((name) => [name, `-${name}`]);
  nameEnum(values, `${subject}Sort`, 'A field to sort the list by. With `-` before it, the order is descending.');

  class SortedQuery extends IntersectionType(PageQuery, DateRangeQuery) {
    @EnumField(values, { optional: true, default: initial })
    sort = initial as `${'' | '-'}${SortName<Sort> | 'createdAt'}`;
  }
  return SortedQuery;
}

/** A list's `status`: one of `statuses`, or `any`. Give the property the same initial value as `default`. */
export function StatusFilterField(statuses: readonly string[], options: FieldOptions = {}): PropertyDecorator {
  return EnumField(withAny(statuses), { optional: true, default: 'any', ...options });
}

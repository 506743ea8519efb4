import type { Page, PageQuery } from '#core/database/paging/page.dto.js';
import type { Visit } from '../visit.js';

/** For a list that was asked for by page number, as the theme's snippet `pager` takes it. */
export function pagerOf(
  visit: Visit,
  { nextCursor, total = 0 }: Page<unknown>,
  { page = 1, limit }: PageQuery,
): object {
  return {
    number: page,
    last: Math.ceil(total / limit),
    previousUrl: page > 1 && visit.link({ page: page > 2 ? page - 1 : undefined }),
    nextUrl: nextCursor !== null && visit.link({ page: page + 1 }),
  };
}

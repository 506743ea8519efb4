import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { ListQuery, StatusFilterField } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { nameEnum } from '#core/validation/enums.js';
import { ChangesOf, EnumField, ProseField, RawTextField, SlugField, TextField } from '#core/validation/fields.js';
import { PAGE_PURPOSES, PAGE_STATUSES, type PagePurpose, type PageStatus } from './content-page.entity.js';

nameEnum(PAGE_STATUSES, 'ContentPageStatus', 'Whether the public can read a page.');
nameEnum(
  PAGE_PURPOSES,
  'ContentPagePurpose',
  'What a storefront uses a page for: `home` greets on the start page, and the others are linked where the law asks for them.',
);

@ApiSchema({ description: "One of the shop's own pages, such as its terms." })
export class ContentPageDto extends EditableDto {
  @SlugField({ example: 'about-us', description: 'Made from the title unless given.' })
  slug!: string;

  @TextField({ max: 300, example: 'About us' })
  title!: string;

  @ProseField({ max: 200_000, example: 'We have made pots **since 1998**.', description: 'Markdown.' })
  body!: string;

  @RawTextField({
    max: 10_000_000,
    example: '<p>We have made pots <strong>since 1998</strong>.</p>',
    description: 'Sanitized, and safe to put in a page.',
  })
  bodyHtml!: string;

  @EnumField(PAGE_STATUSES, { example: 'published', description: 'Starts as `draft`, which only staff see.' })
  status!: PageStatus;

  @EnumField(PAGE_PURPOSES, { nullable: true, example: null, description: 'At most one page has each.' })
  purpose!: PagePurpose | null;
}

export class ContentPagePageDto extends PageOf(ContentPageDto) {}

@ApiSchema({ description: 'A page to create.' })
export class NewContentPageDto extends IntersectionType(
  PickType(ContentPageDto, ['title', 'body']),
  ChangesOf(PickType(ContentPageDto, ['slug', 'status', 'purpose'])),
) {}

@ApiSchema({ description: 'The fields of a page to change.' })
export class ContentPageChangesDto extends ChangesOf(
  PickType(ContentPageDto, ['slug', 'title', 'body', 'status', 'purpose']),
) {}

export class ContentPageQuery extends ListQuery('ContentPage', 'slug') {
  @EnumField(PAGE_PURPOSES, { optional: true })
  purpose?: PagePurpose;

  @StatusFilterField(PAGE_STATUSES, {
    default: 'published',
    description: 'Drafts are listed only with `content:write`.',
  })
  status: PageStatus | 'any' = 'published';
}

import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { ListQuery, StatusFilterField } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { nameEnum } from '#core/validation/enums.js';
import {
  ChangesOf,
  EnumField,
  IdField,
  IntegerField,
  ObjectField,
  ProseField,
  RawTextField,
  SlugField,
  TextField,
  TimeField,
} from '#core/validation/fields.js';
import { MAX_TAG, TagsField } from '#core/validation/list-fields.js';
import { type Post, POST_STATUSES, type PostStatus } from './post.entity.js';

nameEnum(POST_STATUSES, 'PostStatus', 'Whether the public can read a post.');

@ApiSchema({ description: 'The writer of a post or a comment, as the public sees them.' })
export class AuthorDto {
  @IdField()
  id!: string;

  @TextField({ max: 200, example: 'Sample Editor' })
  name!: string;
}

@ApiSchema({ description: 'An article in the blog.' })
export class PostDto extends EditableDto {
  @SlugField({ example: 'caring-for-cast-iron', description: 'Made from the title unless given.' })
  slug!: string;

  @TextField({ max: 300, example: 'Caring for cast iron' })
  title!: string;

  @ProseField({ max: 100_000, example: 'Dry it **at once**.', description: 'Markdown.' })
  body!: string;

  @RawTextField({
    max: 10_000_000,
    example: '<p>Dry it <strong>at once</strong>.</p>',
    description: 'Sanitized, and safe to put in a page.',
  })
  bodyHtml!: string;

  @TagsField()
  tags!: string[];

  @EnumField(POST_STATUSES, {
    example: 'published',
    description: 'Starts as `draft`, which only its author and admins see.',
  })
  status!: PostStatus;

  @ObjectField(AuthorDto)
  author!: AuthorDto;

  @TimeField({ nullable: true })
  publishedAt!: Date | null;
}

export class PostPageDto extends PageOf(PostDto) {}

@ApiSchema({ description: 'A post to create.' })
export class NewPostDto extends IntersectionType(
  PickType(PostDto, ['title', 'body']),
  ChangesOf(PickType(PostDto, ['slug', 'tags', 'status'])),
) {}

@ApiSchema({ description: 'The fields of a post to change.' })
export class PostChangesDto extends ChangesOf(PickType(PostDto, ['slug', 'title', 'body', 'tags', 'status'])) {}

export class PostQuery extends ListQuery('Post', '-publishedAt') {
  @TextField({ max: 500, optional: true, description: 'Words that start a word of the title, the tags or the body.' })
  q?: string;

  @TextField({ max: MAX_TAG, optional: true })
  tag?: string;

  @IdField({ optional: true })
  authorId?: string;

  @StatusFilterField(POST_STATUSES, { default: 'published', description: 'Only drafts that you may see are listed.' })
  status: PostStatus | 'any' = 'published';
}

@ApiSchema({ description: 'A tag, and how many published posts have it.' })
export class PostTagDto {
  @TextField({ max: MAX_TAG, example: 'care' })
  tag!: string;

  @IntegerField({ example: 3, description: 'Published ones.' })
  posts!: number;
}

export class PostTagPageDto extends PageOf(PostTagDto) {}

export function toAuthorDto({ id, name }: AuthorDto): AuthorDto {
  return { id, name };
}

export function toPostDto(post: Post): PostDto {
  const { id, slug, title, body, bodyHtml, tags, status, publishedAt, version, createdAt, updatedAt } = post;
  return {
    id,
    slug,
    title,
    body,
    bodyHtml,
    tags,
    status,
    author: toAuthorDto(post.author),
    publishedAt,
    version,
    createdAt,
    updatedAt,
  };
}

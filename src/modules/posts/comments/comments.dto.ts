import { ApiSchema } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { IdField, ObjectField, ProseField, TimeField } from '#core/validation/fields.js';
import { AuthorDto, toAuthorDto } from '../posts.dto.js';
import type { Comment } from './comment.entity.js';

@ApiSchema({ description: 'A comment to add to a post.' })
export class NewCommentDto {
  @ProseField({ max: 10_000, example: 'This saved my pan.', description: 'Plain text: escape it in a page.' })
  body!: string;
}

@ApiSchema({ description: "A user's comment on a post." })
export class CommentDto extends NewCommentDto {
  @IdField()
  id!: string;

  @IdField()
  postId!: string;

  @ObjectField(AuthorDto)
  author!: AuthorDto;

  @TimeField()
  createdAt!: Date;
}

export class CommentPageDto extends PageOf(CommentDto) {}

export class CommentQuery extends ListQuery('Comment', 'createdAt') {}

export function toCommentDto({ id, postId, author, body, createdAt }: Comment): CommentDto {
  return { id, postId, author: toAuthorDto(author), body, createdAt };
}

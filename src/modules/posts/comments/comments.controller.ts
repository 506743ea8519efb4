import { Body, Controller, Delete, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { Forbidden } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdOrSlugParam, IdParam } from '#core/http/params.js';
import { CommentDto, CommentPageDto, CommentQuery, NewCommentDto } from './comments.dto.js';
import { CommentsService } from './comments.service.js';

const SLUG = 'caring-for-cast-iron';

@ApiTags('Blog')
@Controller('posts/:idOrSlug/comments')
export class CommentsController {
  constructor(private readonly commentsService: CommentsService) {}

  @Get()
  @Endpoint({
    id: 'listComments',
    summary: "List a post's comments, oldest first",
    access: 'public',
    returns: CommentPageDto,
  })
  list(
    @CurrentCaller() caller: Caller | undefined,
    @IdOrSlugParam(SLUG) post: IdOrSlug,
    @Query() query: CommentQuery,
  ): Promise<CommentPageDto> {
    return this.commentsService.list(caller, post, query);
  }

  @Post()
  @Endpoint({
    id: 'createComment',
    summary: 'Comment on a post',
    access: 'user',
    returns: CommentDto,
    created: '/posts/{postId}/comments/{id}',
  })
  create(
    @CurrentCaller() caller: Caller,
    @IdOrSlugParam(SLUG) post: IdOrSlug,
    @Body() comment: NewCommentDto,
  ): Promise<CommentDto> {
    return this.commentsService.create(caller, post, comment);
  }

  @Get(':id')
  @Endpoint({ id: 'getComment', summary: 'Read a comment', access: 'public', returns: CommentDto })
  get(
    @CurrentCaller() caller: Caller | undefined,
    @IdOrSlugParam(SLUG) post: IdOrSlug,
    @IdParam() id: string,
  ): Promise<CommentDto> {
    return this.commentsService.get(caller, post, id);
  }

  @Delete(':id')
  @Endpoint({ id: 'deleteComment', summary: 'Delete your comment; staff, any', access: 'user', errors: [Forbidden] })
  delete(@CurrentCaller() caller: Caller, @IdOrSlugParam(SLUG) post: IdOrSlug, @IdParam() id: string): Promise<void> {
    return this.commentsService.delete(caller, post, id);
  }
}

import { Injectable } from '@nestjs/common';
import { type Caller, hasPermission } from '#core/access/caller.js';
import { Forbidden, found } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import { PersonalData } from '#modules/users/personal-data.js';
import { UserClosed } from '#modules/users/users.events.js';
import { PostsService } from '../posts.service.js';
import { type CommentDto, type CommentQuery, type NewCommentDto, toCommentDto } from './comments.dto.js';
import { CommentsRepository } from './comments.repository.js';

/** Each operation reads the post first, so that a draft's comments are as hidden as the draft. */
@Injectable()
export class CommentsService {
  constructor(
    private readonly commentsRepository: CommentsRepository,
    private readonly postsService: PostsService,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(caller: Caller | undefined, post: IdOrSlug, id: string): Promise<CommentDto> {
    return toCommentDto(
      found(await this.commentsRepository.find((await this.postsService.get(caller, post)).id, id), 'comment'),
    );
  }

  async list(caller: Caller | undefined, post: IdOrSlug, query: CommentQuery): Promise<Page<CommentDto>> {
    return mapPage(
      await this.commentsRepository.list((await this.postsService.get(caller, post)).id, query),
      toCommentDto,
    );
  }

  @PersonalData('comments')
  ofAuthor(userId: string): Promise<object[]> {
    return this.commentsRepository.ofAuthor(userId);
  }

  create(caller: Caller, post: IdOrSlug, { body }: NewCommentDto): Promise<CommentDto> {
    return this.unitOfWork.run(async () => {
      const { id: postId } = await this.postsService.get(caller, post);
      const { id } = await this.commentsRepository.insert({ postId, authorId: caller.id, body });
      return toCommentDto(found(await this.commentsRepository.find(postId, id), 'comment'));
    });
  }

  async delete(caller: Caller, post: IdOrSlug, id: string): Promise<void> {
    const { author } = await this.get(caller, post, id);
    if (author.id !== caller.id && !hasPermission(caller, 'comments:delete'))
      throw new Forbidden('Only its author and staff can delete a comment.');
    await this.commentsRepository.delete({ id });
  }

  @Subscribe('comments.forget-author', UserClosed)
  forget({ data }: DomainEvent): Promise<void> {
    return this.commentsRepository.delete({ authorId: data.id });
  }
}

import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository, type SelectQueryBuilder } from 'typeorm';
import { NotFound } from '#core/common/common.errors.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { onConstraint } from '#core/database/sql-errors.js';
import { Comment } from './comment.entity.js';
import type { CommentQuery } from './comments.dto.js';

@Injectable()
export class CommentsRepository {
  constructor(
    @InjectRepository(Comment) private readonly commentRepository: Repository<Comment>,
    private readonly pager: Pager,
  ) {}

  find(postId: string, id: string): Promise<Comment | null> {
    return this.withAuthors().where({ postId, id }).getOne();
  }

  list(postId: string, query: CommentQuery): Promise<Page<Comment>> {
    return this.pager.page(this.withAuthors().where({ postId }), query, { createdAt: 'c.created_at' });
  }

  ofAuthor(authorId: string): Promise<Comment[]> {
    const select = { id: true, postId: true, body: true, createdAt: true };
    return this.commentRepository.find({ select, where: { authorId }, order: { createdAt: 'ASC' } });
  }

  insert(comment: Pick<Comment, 'postId' | 'authorId' | 'body'>): Promise<Comment> {
    return this.commentRepository
      .save(this.commentRepository.create(comment))
      .catch(onConstraint({ comments_post_id_fkey: () => new NotFound('There is no such post.') }));
  }

  async delete(where: { id: string } | { authorId: string }): Promise<void> {
    await this.commentRepository.delete(where);
  }

  private withAuthors(): SelectQueryBuilder<Comment> {
    return this.commentRepository.createQueryBuilder('c').innerJoin('c.author', 'a').addSelect(['a.id', 'a.name']);
  }
}

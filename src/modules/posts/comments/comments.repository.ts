import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository, type SelectQueryBuilder } from 'typeorm';
import { NotFound } from '#core/common/common.errors.js';
import { pageOfEntities } from '#core/database/paging/page-of-entities.js';
import type { Page, PageQuery } from '#core/database/paging/page.dto.js';
import { onConstraint } from '#core/database/sql-errors.js';
import { Comment } from './comment.entity.js';

@Injectable()
export class CommentsRepository {
  constructor(@InjectRepository(Comment) private readonly commentRepository: Repository<Comment>) {}

  find(postId: string, id: string): Promise<Comment | null> {
    return this.withAuthors().where({ postId, id }).getOne();
  }

  list(postId: string, query: PageQuery): Promise<Page<Comment>> {
    return pageOfEntities(this.withAuthors().where({ postId }), { key: 'c.created_at', type: 'time' }, query);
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

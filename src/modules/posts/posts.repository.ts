import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { ArrayContains, Repository, type SelectQueryBuilder } from 'typeorm';
import { SlugTaken } from '#core/common/common.errors.js';
import { searchQuery } from '#core/common/search.js';
import { type IdOrSlug } from '#core/common/slug.js';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import { insertWithSlug } from '#core/database/insert-with-slug.js';
import { OldSlugs } from '#core/database/old-slugs/old-slugs.js';
import type { Page, PageQuery } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { onConstraint } from '#core/database/sql-errors.js';
import { sql } from '#core/database/sql.js';
import { Post } from './post.entity.js';
import type { PostQuery, PostTagDto } from './posts.dto.js';

type Columns = Partial<Omit<Post, 'author'>>;

/** Paging needs an id as its tie-breaker. A tag has none, so its hash serves as one. */
const TAGS = `(SELECT md5(tag)::uuid AS id, tag, count(*) AS posts FROM posts, unnest(tags) tag WHERE status = 'published' GROUP BY tag)`;

@Injectable()
export class PostsRepository {
  constructor(
    @InjectRepository(Post) private readonly postRepository: Repository<Post>,
    private readonly oldSlugs: OldSlugs,
    private readonly pager: Pager,
  ) {}

  find(where: IdOrSlug): Promise<Post | null> {
    return this.oldSlugs.find('post', where, (one) => this.withAuthors().where(one).getOne());
  }

  findForEdit(where: IdOrSlug): Promise<Post | null> {
    return this.oldSlugs.find('post', where, (one) => this.postRepository.findOne({ where: one, lock: FOR_EDIT }));
  }

  /** `draftsOf` is whose drafts may be listed: one user's, everyone's, or no one's. */
  list(query: PostQuery, draftsOf: { userId: string } | boolean): Promise<Page<Post>> {
    const { q, tag, authorId, status } = query;
    const posts = this.withAuthors();
    if (draftsOf !== true)
      posts.andWhere(`(p.status = 'published' OR p.author_id = :reader)`, {
        reader: draftsOf ? draftsOf.userId : null,
      });
    if (status !== 'any') posts.andWhere({ status });
    if (authorId !== undefined) posts.andWhere({ authorId });
    if (tag !== undefined) posts.andWhere({ tags: ArrayContains([tag]) });
    if (q !== undefined) posts.andWhere('p.search @@ CAST(:words AS tsquery)', { words: searchQuery(q) });
    return this.pager.page(posts, query, {
      publishedAt: 'coalesce(p.published_at, p.created_at)',
      createdAt: 'p.created_at',
    });
  }

  tags(query: PageQuery): Promise<Page<PostTagDto & { id: string }>> {
    const rows = { table: TAGS, alias: 't', columns: sql`id, tag, posts`, where: sql`true` };
    return this.pager.page(rows, { ...query, sort: 'tag' }, { tag: { key: 't.tag', type: 'text' } });
  }

  insert(post: Columns & Pick<Post, 'title'>): Promise<string> {
    return insertWithSlug(this.postRepository, post, 'post', post.title);
  }

  async update(post: Post, changes: Columns): Promise<void> {
    await this.postRepository
      .update({ id: post.id }, changes)
      .catch(onConstraint({ posts_slug_key: () => SlugTaken.at('slug') }));
    await this.oldSlugs.keep('post', post, changes);
  }

  async delete(id: string): Promise<void> {
    await this.postRepository.delete({ id });
    await this.oldSlugs.deleteOf(id);
  }

  private withAuthors(): SelectQueryBuilder<Post> {
    return this.postRepository.createQueryBuilder('p').innerJoin('p.author', 'a').addSelect(['a.id', 'a.name']);
  }
}

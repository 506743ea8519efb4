import { Injectable } from '@nestjs/common';
import { type Caller, hasPermission } from '#core/access/caller.js';
import { Forbidden, found } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { Settings } from '#core/config/settings.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { mapPage, type Page, type PageQuery } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { pageAfter } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { atomFeed } from './feed.js';
import type { Post } from './post.entity.js';
import {
  type NewPostDto,
  type PostChangesDto,
  type PostDto,
  PostQuery,
  type PostTagDto,
  toPostDto,
} from './posts.dto.js';
import { PostCreated, PostDeleted, PostPublished, PostUpdated } from './posts.events.js';
import { PostsRepository } from './posts.repository.js';
import { renderingOf } from './rendering.js';

@Injectable()
export class PostsService {
  constructor(
    private readonly postsRepository: PostsRepository,
    private readonly events: Events,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(caller: Caller | undefined, where: IdOrSlug): Promise<PostDto> {
    return toPostDto(visibleTo(caller, await this.postsRepository.find(where)));
  }

  async list(caller: Caller | undefined, query: PostQuery): Promise<Page<PostDto>> {
    const draftsOf =
      hasPermission(caller, 'posts:manage') ||
      (caller && hasPermission(caller, 'posts:write') ? { userId: caller.id } : false);
    return mapPage(await this.postsRepository.list(query, draftsOf), toPostDto);
  }

  async tags(query: PageQuery): Promise<Page<PostTagDto>> {
    return mapPage(await this.postsRepository.tags(query), ({ tag, posts }) => ({ tag, posts }));
  }

  async feed(): Promise<string> {
    return atomFeed((await this.list(undefined, new PostQuery())).items, this.settings);
  }

  async create(caller: Caller, { tags = [], status = 'draft', ...post }: NewPostDto): Promise<PostDto> {
    const rendering = await renderingOf({ ...post, tags });
    return this.unitOfWork.run(async () => {
      const publishedAt = status === 'published' ? new Date() : null;
      const id = await this.postsRepository.insert({
        ...post,
        ...rendering,
        tags,
        status,
        publishedAt,
        authorId: caller.id,
      });
      const created = await this.get(caller, { id });
      this.events.publish(PostCreated, { id, slug: created.slug });
      if (publishedAt) this.events.publish(PostPublished, { id, slug: created.slug });
      return created;
    });
  }

  update(caller: Caller, where: IdOrSlug, changes: PostChangesDto, expected: ExpectedVersions): Promise<PostDto> {
    return this.unitOfWork.run(async () => {
      const post = await this.lock(caller, where, expected);
      const publishes = post.status === 'draft' && changes.status === 'published';
      const publishedAt = post.publishedAt ?? (publishes ? new Date() : null);
      await this.postsRepository.update(post, {
        ...changes,
        ...(await renderingOf({ ...post, ...changes })),
        publishedAt,
      });
      this.events.publish(PostUpdated, pageAfter(post, changes));
      if (publishes) this.events.publish(PostPublished, pageAfter(post, changes));
      return this.get(caller, { id: post.id });
    });
  }

  delete(caller: Caller, where: IdOrSlug, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const { id, slug } = await this.lock(caller, where, expected);
      await this.postsRepository.delete(id);
      this.events.publish(PostDeleted, { id, slug });
    });
  }

  private async lock(caller: Caller, where: IdOrSlug, expected: ExpectedVersions): Promise<Post> {
    const post = visibleTo(caller, await this.postsRepository.findForEdit(where));
    if (!mayEdit(caller, post)) throw new Forbidden('Only its author and admins can change a post.');
    assertVersion(post, expected);
    return post;
  }
}

function mayEdit(caller: Caller | undefined, post: Post): boolean {
  return (
    hasPermission(caller, 'posts:manage') || (hasPermission(caller, 'posts:write') && caller?.id === post.authorId)
  );
}

/** A draft that the caller may not edit looks like no post at all. */
function visibleTo(caller: Caller | undefined, post: Post | null): Post {
  return found(post && (post.status === 'published' || mayEdit(caller, post)) ? post : undefined, 'post');
}

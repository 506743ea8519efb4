import { Body, Controller, Delete, Get, Patch, Post, Query, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '../../core/access/caller.js';
import type { ExpectedVersions } from '../../core/database/editable.entity.js';
import { SlugTaken } from '../../core/errors/common.errors.js';
import { Endpoint } from '../../core/http/endpoint.decorator.js';
import { IdOrSlugParam, IfMatch } from '../../core/http/params.js';
import { PageQuery } from '../../core/paging/page.dto.js';
import type { IdOrSlug } from '../../core/text/slug.js';
import { NewPostDto, PostChangesDto, PostDto, PostPageDto, PostQuery, PostTagPageDto } from './posts.dto.js';
import { PostsService } from './posts.service.js';

const ATOM = 'application/atom+xml';
const SLUG = 'caring-for-cast-iron';

@ApiTags('Blog')
@Controller()
export class PostsController {
  constructor(private readonly posts: PostsService) {}

  @Get('posts')
  @Endpoint({ id: 'listPosts', summary: 'List and search posts, newest first', access: 'public', returns: PostPageDto })
  list(@CurrentCaller() caller: Caller | undefined, @Query() query: PostQuery): Promise<PostPageDto> {
    return this.posts.list(caller, query);
  }

  @Post('posts')
  @Endpoint({
    id: 'createPost',
    summary: 'Write a post',
    access: 'editor',
    returns: PostDto,
    created: '/posts/{id}',
    errors: [SlugTaken],
  })
  create(@CurrentCaller() caller: Caller, @Body() post: NewPostDto): Promise<PostDto> {
    return this.posts.create(caller, post);
  }

  @Get('post-tags')
  @Endpoint({
    id: 'listPostTags',
    summary: 'List the tags of published posts',
    access: 'public',
    returns: PostTagPageDto,
  })
  tags(@Query() query: PageQuery): Promise<PostTagPageDto> {
    return this.posts.tags(query);
  }

  @Get('posts/feed.atom')
  @Endpoint({ id: 'getPostFeed', summary: 'Get the 20 newest posts as an Atom feed', access: 'public', files: [ATOM] })
  async feed(): Promise<StreamableFile> {
    return new StreamableFile(Buffer.from(await this.posts.feed()), { type: ATOM });
  }

  @Get('posts/:idOrSlug')
  @Endpoint({ id: 'getPost', summary: 'Read a post', access: 'public', returns: PostDto })
  get(@CurrentCaller() caller: Caller | undefined, @IdOrSlugParam(SLUG) where: IdOrSlug): Promise<PostDto> {
    return this.posts.get(caller, where);
  }

  @Patch('posts/:idOrSlug')
  @Endpoint({
    id: 'updatePost',
    summary: 'Edit or publish your post; an admin, any',
    access: 'editor',
    returns: PostDto,
    errors: [SlugTaken],
  })
  update(
    @CurrentCaller() caller: Caller,
    @IdOrSlugParam(SLUG) where: IdOrSlug,
    @Body() changes: PostChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<PostDto> {
    return this.posts.update(caller, where, changes, expected);
  }

  @Delete('posts/:idOrSlug')
  @Endpoint({ id: 'deletePost', summary: 'Delete your post with its comments; an admin, any', access: 'editor' })
  delete(
    @CurrentCaller() caller: Caller,
    @IdOrSlugParam(SLUG) where: IdOrSlug,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<void> {
    return this.posts.delete(caller, where, expected);
  }
}

import { Body, Controller, Delete, Get, Patch, Post, Query, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { SlugTaken } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { PageQuery } from '#core/database/paging/page.dto.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdOrSlugParam, IfMatch } from '#core/http/params.js';
import { NewPostDto, PostChangesDto, PostDto, PostPageDto, PostQuery, PostTagPageDto } from './posts.dto.js';
import { PostsService } from './posts.service.js';

const ATOM = 'application/atom+xml';
const SLUG = 'caring-for-cast-iron';

@ApiTags('Blog')
@Controller()
export class PostsController {
  constructor(private readonly postsService: PostsService) {}

  @Get('posts')
  @Endpoint({ id: 'listPosts', summary: 'List and search posts, newest first', access: 'public', returns: PostPageDto })
  list(@CurrentCaller() caller: Caller | undefined, @Query() query: PostQuery): Promise<PostPageDto> {
    return this.postsService.list(caller, query);
  }

  @Post('posts')
  @Endpoint({
    id: 'createPost',
    summary: 'Write a post',
    access: 'posts:write',
    returns: PostDto,
    created: '/posts/{id}',
    errors: [SlugTaken],
  })
  create(@CurrentCaller() caller: Caller, @Body() post: NewPostDto): Promise<PostDto> {
    return this.postsService.create(caller, post);
  }

  @Get('post-tags')
  @Endpoint({
    id: 'listPostTags',
    summary: 'List the tags of published posts',
    access: 'public',
    returns: PostTagPageDto,
  })
  tags(@Query() query: PageQuery): Promise<PostTagPageDto> {
    return this.postsService.tags(query);
  }

  @Get('posts/feed.atom')
  @Endpoint({ id: 'getPostFeed', summary: 'Get the 20 newest posts as an Atom feed', access: 'public', files: [ATOM] })
  async feed(): Promise<StreamableFile> {
    return new StreamableFile(Buffer.from(await this.postsService.feed()), { type: ATOM });
  }

  @Get('posts/:idOrSlug')
  @Endpoint({ id: 'getPost', summary: 'Read a post', access: 'public', returns: PostDto })
  get(@CurrentCaller() caller: Caller | undefined, @IdOrSlugParam(SLUG) where: IdOrSlug): Promise<PostDto> {
    return this.postsService.get(caller, where);
  }

  @Patch('posts/:idOrSlug')
  @Endpoint({
    id: 'updatePost',
    summary: 'Edit or publish your post; an admin, any',
    access: 'posts:write',
    returns: PostDto,
    errors: [SlugTaken],
  })
  update(
    @CurrentCaller() caller: Caller,
    @IdOrSlugParam(SLUG) where: IdOrSlug,
    @Body() changes: PostChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<PostDto> {
    return this.postsService.update(caller, where, changes, expected);
  }

  @Delete('posts/:idOrSlug')
  @Endpoint({ id: 'deletePost', summary: 'Delete your post with its comments; an admin, any', access: 'posts:write' })
  delete(
    @CurrentCaller() caller: Caller,
    @IdOrSlugParam(SLUG) where: IdOrSlug,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<void> {
    return this.postsService.delete(caller, where, expected);
  }
}

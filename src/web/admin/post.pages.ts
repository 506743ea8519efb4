import { Injectable } from '@nestjs/common';
import { type Html, html } from '#core/common/html.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { type CommentDto, CommentQuery } from '#modules/posts/comments/comments.dto.js';
import { CommentsService } from '#modules/posts/comments/comments.service.js';
import { POST_STATUSES } from '#modules/posts/post.entity.js';
import { NewPostDto, PostChangesDto, PostQuery } from '#modules/posts/posts.dto.js';
import { PostsService } from '#modules/posts/posts.service.js';
import { editorView, slugField } from '#web/kit/editor.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, button, card, choiceFilter, link, listing, muted, paragraph, prose, SEARCH } from '#web/kit/widgets.js';

const PATH = '/admin/posts';

@Injectable()
export class PostPages {
  constructor(
    private readonly postsService: PostsService,
    private readonly commentsService: CommentsService,
  ) {}

  @WebPage(PATH, 'posts:write', { menu: ['Catalogue', 'Posts', 40] })
  async list(visit: Visit): Promise<View> {
    const list = listing(
      visit,
      await this.postsService.list(visit.user, visit.listQuery(PostQuery, ['q', 'status'], { status: 'any' })),
      [
        ['Title', ({ id, title }) => link(`${PATH}/${id}`, title)],
        ['Author', ({ author }) => author.name],
        ['Status', ({ status }) => badge(status)],
        ['Published', ({ publishedAt }) => visit.format.time(publishedAt), 'nowrap'],
      ],
      'No posts yet. Write the first one for your blog.',
      [SEARCH, choiceFilter('status', POST_STATUSES)],
    );
    return { title: 'Posts', actions: button(`${PATH}/new`, 'New post'), body: card(undefined, list) };
  }

  @WebPage(`${PATH}/:id`, 'posts:write')
  edit(visit: Visit): Promise<View> {
    const { user } = visit;
    return editorView(visit, {
      noun: 'post',
      list: ['Posts', PATH],
      dtos: [NewPostDto, PostChangesDto],
      fields: [
        { name: 'title' },
        {
          name: 'body',
          label: 'Text',
          kind: 'textarea',
          hint: 'In Markdown: **bold**, # a heading, [a link](https://example.com).',
        },
        { name: 'status', kind: 'select', choices: POST_STATUSES, halfWidth: true },
        { name: 'tags', kind: 'list', blank: 'empty', hint: 'With commas between.', halfWidth: true },
        slugField(visit),
      ],
      service: {
        get: (id) => this.postsService.get(user, { id }),
        create: (post) => this.postsService.create(user, post),
        update: (id, changes, expected) => this.postsService.update(user, { id }, changes, expected),
        delete: (id, expected) => this.postsService.delete(user, { id }, expected),
      },
      titleOf: ({ title }) => title,
      more: async ({ id }) => [[card('Comments', await this.commentsOn(visit, { id }))], []],
    });
  }

  private async commentsOn(visit: Visit, post: IdOrSlug): Promise<Html> {
    const remove = ({ id }: CommentDto): Html =>
      visit.form({
        name: `delete-${id}`,
        submit: 'Delete',
        confirm: 'This cannot be undone.',
        run: () => this.commentsService.delete(visit.user, post, id).then(() => 'The comment is deleted.'),
      });
    return listing(
      visit,
      await this.commentsService.list(visit.user, post, visit.listQuery(CommentQuery)),
      [
        [
          'Comment',
          ({ author, createdAt, body }) =>
            html`${paragraph(muted(`${author.name}, ${visit.format.time(createdAt)}`))}${prose(body)}`,
        ],
        ['Action', remove, 'number'],
      ],
      'No comments yet. Readers can write them once the post is published.',
    );
  }
}

import { Injectable } from '@nestjs/common';
import { NotFound } from '#core/common/common.errors.js';
import { Html } from '#core/common/html.js';
import { plainText } from '#core/common/safe-html.js';
import { pathOf } from '#core/common/shop-paths.js';
import { Settings } from '#core/config/settings.js';
import { validate } from '#core/validation/validate.js';
import { type CommentDto, CommentQuery, NewCommentDto } from '#modules/posts/comments/comments.dto.js';
import { CommentsService } from '#modules/posts/comments/comments.service.js';
import { type PostDto, PostQuery } from '#modules/posts/posts.dto.js';
import { PostsService } from '#modules/posts/posts.service.js';
import { type PageRedirect, ShopPage, type ThemePage } from '#web/kit/page.js';
import { pagerOf } from '#web/kit/theme/pager.js';
import { alertOf, textOf, themeField } from '#web/kit/theme/theme-field.js';
import { Visit } from '#web/kit/visit.js';
import { movedTo, summaryOf } from './page-parts.js';

/** A post in a list, as the theme's snippet `teaser` takes it. */
export function teaserOf({ slug, title, bodyHtml, author, tags, publishedAt }: PostDto): object {
  return { url: pathOf('post', slug), title, summary: summaryOf(plainText(bodyHtml), 220), author, tags, publishedAt };
}

@Injectable()
export class BlogPages {
  constructor(
    private readonly postsService: PostsService,
    private readonly commentsService: CommentsService,
    private readonly settings: Settings,
  ) {}

  @ShopPage('/blog')
  async list(visit: Visit): Promise<ThemePage> {
    const query = visit.query(PostQuery, ['tag', 'authorId', 'page'], { limit: 12, page: 1 });
    const [posts, tags] = await Promise.all([
      this.postsService.list(undefined, query),
      this.postsService.tags({ limit: 30 }),
    ]);
    if (posts.items.length === 0 && query.page !== 1) throw new NotFound();
    const author = query.authorId && posts.items[0]?.author.name;
    const title = author
      ? visit.text('Posts by {name}', { name: author })
      : query.tag
        ? visit.text('Posts about {tag}', { tag: query.tag })
        : visit.text('Blog');
    return {
      template: 'pages/blog',
      title,
      canonical: query.page === 1 ? '/blog' : `/blog?page=${String(query.page)}`,
      data: { posts: posts.items.map(teaserOf), tags: tags.items, tag: query.tag, pager: pagerOf(visit, posts, query) },
    };
  }

  @ShopPage('/blog/:slug')
  async post(visit: Visit): Promise<ThemePage | PageRedirect> {
    const post = await this.postsService.get(undefined, visit.slug());
    const canonical = pathOf('post', post.slug);
    const moved = movedTo(visit, canonical);
    if (moved) return moved;
    const query = visit.query(CommentQuery, ['page'], { limit: 50, page: 1 });
    const comments = await this.commentsService.list(undefined, { id: post.id }, query);
    const { title, author, publishedAt, updatedAt } = post;
    return {
      template: 'pages/post',
      title,
      description: summaryOf(plainText(post.bodyHtml)),
      canonical,
      type: 'article',
      structuredData: [
        {
          ...{
            '@context': 'https://schema.org',
            '@type': 'BlogPosting',
            headline: title,
            url: this.settings.PUBLIC_URL + canonical,
          },
          ...{ author: { '@type': 'Person', name: author.name }, datePublished: publishedAt, dateModified: updatedAt },
        },
      ],
      data: {
        post,
        body: new Html(post.bodyHtml),
        comments: comments.items.map((comment) => ({ ...comment, deleteFields: this.deleteForm(visit, comment) })),
        pager: pagerOf(visit, comments, query),
        form: visit.caller && this.commentForm(visit, post),
      },
    };
  }

  private commentForm(visit: Visit, { id }: PostDto): object {
    visit.action('comment', async (typed) => {
      await this.commentsService.create(visit.user, { id }, validate(NewCommentDto, { body: textOf(typed, 'body') }));
      return 'Thank you for your comment.';
    });
    const failure = visit.takeFailure('comment');
    const field = themeField(visit, { name: 'body', label: 'Your comment', type: 'textarea' }, failure);
    return {
      field,
      alert: alertOf(visit, failure, [field]),
      hiddenFields: visit.hiddenFields('comment', { once: true }),
    };
  }

  private deleteForm(visit: Visit, { id, postId, author }: CommentDto): Html | undefined {
    if (author.id !== visit.caller?.id) return undefined;
    visit.action(`delete-${id}`, () =>
      this.commentsService.delete(visit.user, { id: postId }, id).then(() => 'Your comment is deleted.'),
    );
    return visit.hiddenFields(`delete-${id}`, { once: true });
  }
}

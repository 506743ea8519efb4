import { type Html } from '#core/common/html.js';
import { xml, xmlText } from '#core/common/xml.js';
import type { Settings } from '#core/config/settings.js';
import { API_PREFIX } from '#core/http/location.interceptor.js';
import type { PostDto } from './posts.dto.js';

const time = (value: Date | string): string => new Date(value).toISOString();

/** RFC 4287. */
export function atomFeed(posts: PostDto[], { PUBLIC_URL, store }: Settings): string {
  const base = `${PUBLIC_URL}${API_PREFIX}/posts`;
  const pageLink = ({ slug }: PostDto): Html | false =>
    store.storefront && xml`<link href="${PUBLIC_URL}/blog/${encodeURIComponent(slug)}" type="text/html"/>`;
  const entries = posts.map(
    (post) => xml`
  <entry>
    <id>urn:uuid:${post.id}</id>
    <title>${post.title}</title>
    <link href="${base}/${encodeURIComponent(post.slug)}" type="application/json"/>${pageLink(post)}
    <author><name>${post.author.name}</name></author>
    <published>${time(post.publishedAt ?? post.createdAt)}</published>
    <updated>${time(post.updatedAt)}</updated>${post.tags.map((tag) => xml`<category term="${tag}"/>`)}
    <content type="html">${post.bodyHtml}</content>
  </entry>`,
  );
  const feed = xml`<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <id>${base}/feed.atom</id>
  <title>${store.name}</title>
  <link rel="self" href="${base}/feed.atom"/>
  <updated>${
    posts
      .map((post) => time(post.updatedAt))
      .sort()
      .at(-1) ?? time(new Date(0))
  }</updated>${entries}
</feed>
`;
  return xmlText(feed);
}

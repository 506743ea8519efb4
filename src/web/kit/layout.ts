import type { DomainError } from '#core/common/domain-error.js';
import { type Html, html } from '#core/common/html.js';
import { VERSION } from '#core/config/version.js';
import { hiddenFields } from './form.js';
import { groupIcon } from './icons.js';
import type { MenuGroup } from './menu.js';
import type { View } from './page.js';
import type { Flash } from './visit-cookies.js';
import type { Visit } from './visit.js';

export function layout(
  view: View,
  visit: Visit | undefined,
  menu: MenuGroup[] | undefined,
  flash: Flash,
  storeName: string,
): Html {
  const side =
    menu &&
    visit?.caller &&
    html`<button class="menu-button quiet" popovertarget="menu">Menu</button>
      <nav id="menu" popover aria-label="Main">
        ${menu.map(menuGroup)}
        <form method="post" action="/account/sign-out" class="who">
          ${hiddenFields('sign-out', visit.csrf)}<span>${visit.caller.email}</span
          ><button class="quiet">Sign out</button>
        </form>
      </nav>`;

  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="robots" content="noindex" />
        <title>${view.title === storeName ? storeName : `${view.title} · ${storeName}`}</title>
        <link rel="icon" href="/assets/icon.svg" />
        <link rel="stylesheet" href="/assets/site.css?v=${VERSION}" />
        <script type="module" src="/assets/site.js?v=${VERSION}"></script>
      </head>
      <body class="${side ? 'with-menu' : view.plain ? 'plain' : 'without-menu'}">
        <header class="side">
          <a class="skip" href="#main">Skip to the content</a
          ><a class="brand" href="/"><img src="/assets/icon.svg" alt="" width="26" height="26" />${storeName}</a
          >${side && searchBox(visit)}${side}
        </header>
        <main id="main">
          ${view.back && html`<a class="back" href="${view.back[1]}">← ${view.back[0]}</a>`}
          <div class="title">
            <h1>${view.title}</h1>
            ${view.actions && html`<div class="actions">${view.actions}</div>`}
          </div>
          ${flash.warning && html`<p class="notice bad" role="alert">${flash.warning}</p>`}
          ${
            flash.notice &&
            html`<div class="notice good" role="status">
              ${flash.notice}${
                flash.secrets &&
                html`<ul class="secrets">
                  ${flash.secrets.map((secret) => html`<li><code>${secret}</code></li>`)}
                </ul>`
              }
            </div>`
          }
          ${view.body}
        </main>
      </body>
    </html>`;
}

function searchBox(visit: Visit): Html | false {
  const lists = ['orders', 'products', 'customers'].filter((list) => visit.may(`${list}:read`)).join(', ');
  const words = visit.request.path === '/admin/search' && visit.param('q');
  return (
    lists !== '' &&
    html`<form class="search" role="search" action="/admin/search" aria-label="The whole store">
      <input type="search" name="q" value="${words}" placeholder="Search" aria-label="Find ${lists}" />
      <button class="quiet">Go</button>
    </form>`
  );
}

function menuGroup({ heading, links }: MenuGroup): Html {
  return html`<p class="group">${groupIcon(heading)}${heading}</p>
    <ul>
      ${links.map(({ url, label, isCurrent }) => html`<li><a href="${url}" ${isCurrent && html`aria-current="page"`}>${label}</a></li>`)}
    </ul>`;
}

const TITLES: Record<number, string | undefined> = {
  403: 'Not allowed',
  401: 'Not allowed',
  404: 'Not found',
  429: 'Too many tries',
  500: 'Something went wrong',
  503: 'Back in a moment',
};

export function errorView({ kind, message }: DomainError, requestId: string): View {
  const reference =
    kind.status >= 500 && html`<p class="muted">If you report this, name the request <code>${requestId}</code>.</p>`;
  return {
    title: TITLES[kind.status] ?? 'That did not work',
    plain: true,
    body: html`<p>${message}</p>
      ${reference}
      <p><a href="/">To the start page</a></p>`,
  };
}

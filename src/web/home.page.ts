import { Injectable } from '@nestjs/common';
import { html } from '#core/common/html.js';
import { Settings } from '#core/config/settings.js';
import { type View, WebPage } from '#web/kit/page.js';
import { button, muted, paragraph } from '#web/kit/widgets.js';

@Injectable()
export class HomePage {
  constructor(private readonly settings: Settings) {}

  @WebPage('/', 'public')
  show(): View {
    return {
      title: this.settings.store.name,
      plain: true,
      body: html`${paragraph(muted('See your orders, run the store, or build on its API.'))}${button('/account', 'Your account')}${button('/admin', 'Back office', 'quiet')}${button('/docs', 'API docs', 'quiet')}`,
    };
  }
}

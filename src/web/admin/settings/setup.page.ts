import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type Html, html } from '#core/common/html.js';
import { Settings } from '#core/config/settings.js';
import { Mailer } from '#core/messaging/mail/mailer.js';
import { DemoRemovalService } from '#modules/store/demo/demo-removal.service.js';
import { counted } from '#web/kit/format.js';
import { type PageRedirect, type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { card, columns, labelledBadge, link, muted, paragraph } from '#web/kit/widgets.js';
import { Checklist, type Task } from './checklist.js';

const linkTo = (visit: Visit, { title, url, permission }: Task): Html | string =>
  visit.may(permission) ? link(url, title) : title;

/** The way from the demo to a first real order. */
@Injectable()
export class SetupPage {
  constructor(
    private readonly checklist: Checklist,
    private readonly demoRemovalService: DemoRemovalService,
    private readonly mailer: Mailer,
    private readonly settings: Settings,
  ) {}

  @WebPage('/admin/setup', 'store:write')
  async show(visit: Visit): Promise<View> {
    return {
      title: 'Setup checklist',
      back: ['Dashboard', '/admin'],
      body: columns([this.warnings(visit), await this.steps(visit)], [await this.demo(visit), this.mail(visit)]),
    };
  }

  /** The steps leave the dashboard with the first real order. The warnings stay until they are mended. */
  async forDashboard(visit: Visit): Promise<[steps: Html | false, warnings: Html | false]> {
    return [!(await this.checklist.hasRealOrder()) && (await this.steps(visit)), this.warnings(visit)];
  }

  private async steps(visit: Visit): Promise<Html> {
    const steps = await this.checklist.steps();
    const done = steps.filter(({ isDone }) => isDone).length;
    const items = steps.map(
      (step) =>
        html`<li>
          ${step.isDone ? labelledBadge('done', 'Done') : labelledBadge('open', 'To do')}
          <div>${linkTo(visit, step)} ${!step.isDone && muted(step.hint)}</div>
        </li>`,
    );
    return card(
      `Set up your shop: ${done} of ${steps.length} done`,
      html`<ol class="steps">
        ${items}
      </ol>`,
    );
  }

  private warnings(visit: Visit): Html | false {
    const items = this.checklist.warnings().map((warning) => html`<li>${warning.hint} ${linkTo(visit, warning)}</li>`);
    return (
      items.length > 0 &&
      html`<ul class="warnings wait" aria-label="Warnings">
        ${items}
      </ul>`
    );
  }

  private async demo(visit: Visit): Promise<Html | false> {
    const { products, orders } = await this.demoRemovalService.count();
    if (products + orders === 0) return false;
    const remove = visit.form({
      submit: 'Remove the demo',
      confirm:
        'Your own products and orders stay, and so does a demo product that you have renamed. One that you have edited or sold is archived.',
      run: () => this.demoRemovalService.remove().then(() => 'The demo is removed.'),
    });
    const size = paragraph(`The shop has ${counted(products, 'demo product')} and ${counted(orders, 'demo order')}.`);
    return html`<div id="demo">${card('Demo', size, remove)}</div>`;
  }

  private mail(visit: Visit): Html {
    const body = this.settings.SMTP_URL
      ? [
          paragraph(`Mail is sent from ${this.settings.MAIL_FROM}. The test goes to ${visit.user.email}.`),
          visit.form({ submit: 'Send a test mail', quiet: true, run: () => this.sendTest(visit) }),
        ]
      : paragraph(
          html`Ask whoever runs the server to set <code>SMTP_URL</code> and <code>MAIL_FROM</code>. You can then send a
            test mail here.`,
        );
    return html`<div id="mail">${card('Mail', body)}</div>`;
  }

  /** At once and not from a job, so that the page can say what the mail server answered. */
  private async sendTest({ user, url }: Visit): Promise<PageRedirect> {
    const content = { subject: `A test mail from ${this.settings.store.name}`, blocks: ["Your shop's mail arrives."] };
    try {
      await this.mailer.send(randomUUID(), user.email, content);
      return { to: url, notice: `The mail server took the mail for ${user.email}. Look in the spam folder too.` };
    } catch (error) {
      return { to: url, warning: `The mail was not sent: ${(error as Error).message}` };
    }
  }
}

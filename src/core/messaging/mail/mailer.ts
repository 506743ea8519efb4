import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import type { Transporter } from 'nodemailer';
import { Settings } from '#core/config/settings.js';
import { Logger } from '#core/telemetry/logger.js';
import { ThemeError } from '#core/theme/theme-files.js';
import { Theme } from '#core/theme/theme.js';
import { asText, type MailContent, templateData } from './layout.js';

/** nodemailer's own are minutes long, and a server that hangs would keep workers from other jobs for that long. */
const TIMEOUTS = { dnsTimeout: 10_000, connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 30_000 };

/** Sends through SMTP_URL, or writes a file to DATA_DIR/mail. Call it from a job, which retries when it throws. */
@Injectable()
export class Mailer {
  private transport?: Promise<Transporter>;

  constructor(
    private readonly settings: Settings,
    private readonly theme: Theme,
    private readonly logger: Logger,
  ) {}

  /** A second try with the same `id` has the same Message-ID, by which mailboxes drop it, and the same file name. */
  async send(id: string, to: string, content: MailContent): Promise<void> {
    // A placeholder, such as that of an imported order without an address.
    if (to.endsWith('.invalid')) return;
    const { store, MAIL_FROM, SMTP_URL, DATA_DIR } = this.settings;
    const transport = await (this.transport ??= connect(this.settings));
    const sent = (await transport.sendMail({
      messageId: `<${id}@${MAIL_FROM.slice(MAIL_FROM.lastIndexOf('@') + 1)}>`,
      from: { name: store.name, address: MAIL_FROM },
      replyTo: content.replyTo
        ? { name: '', address: content.replyTo }
        : store.email
          ? { name: store.name, address: store.email }
          : undefined,
      to: { name: '', address: to },
      subject: content.subject,
      text: asText(content, store.name),
      html: this.asHtml(content),
      attachments: content.attachments?.map(({ name, type, bytes }) => ({
        filename: name,
        contentType: type,
        content: bytes,
      })),
    })) as { message: Buffer };
    if (SMTP_URL) return;

    // Synchronous, because for so small a file five trips to the thread pool cost more than the writing.
    const folder = join(DATA_DIR, 'mail');
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileSync(join(folder, `${id}.part`), sent.message.toString().replace(/\r?\n/g, '\r\n'), { mode: 0o600 });
    renameSync(join(folder, `${id}.part`), join(folder, `${id}.eml`));
  }

  /** A broken template must not keep a customer from their mail. */
  private asHtml(content: MailContent): string {
    const [own, data] = [`mails/${content.template ?? 'default'}`, templateData(content)];
    try {
      return this.theme.render(this.theme.has(own) ? own : 'mails/default', data);
    } catch (error) {
      if (!(error instanceof ThemeError)) throw error;
      this.logger.error('a mail went out in the built-in theme', { reason: error.message });
      return this.theme.renderBuiltIn('mails/default', data);
    }
  }
}

/** Connects and signs in, and sends nothing. */
export async function verifyMailServer(settings: Settings): Promise<void> {
  await (await connect(settings)).verify();
}

async function connect({ SMTP_URL }: Settings): Promise<Transporter> {
  const { createTransport } = await import('nodemailer');
  if (!SMTP_URL) return createTransport({ streamTransport: true, buffer: true });
  const url = new URL(SMTP_URL);
  for (const [name, ms] of Object.entries(TIMEOUTS))
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(ms));
  return createTransport(url.href);
}

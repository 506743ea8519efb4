import { Injectable } from '@nestjs/common';
import { hash, randomUUID } from 'node:crypto';
import { fault, invalid } from '#core/common/common.errors.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { defineJob, Handle } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import type { MailContent } from '#core/messaging/mail/layout.js';
import { Mailer } from '#core/messaging/mail/mailer.js';
import { isEmailAddress } from '#core/validation/fields.js';
import { UsersService } from '#modules/users/users.service.js';
import { checkedId } from './input.js';

/** An account, whose address is looked up when the mail goes out, or a plain address. */
export type Recipient = { userId: string } | { email: string };

interface QueuedMail {
  id: string;
  to: Recipient;
  content: MailContent;
}

const SendMail = defineJob<QueuedMail>('mail.send', { priority: 10 });

@Injectable()
export class MailSender {
  constructor(
    private readonly usersService: UsersService,
    private readonly mailer: Mailer,
  ) {}

  @Handle(SendMail)
  async send({ id, to, content }: QueuedMail): Promise<void> {
    const address = 'email' in to ? to.email : await this.usersService.findOpenAccountEmail(to.userId);
    if (address) await this.mailer.send(id, address, content);
  }
}

/** Sends mail from the store, in its layout. */
@Injectable()
export class Mail {
  constructor(
    private readonly jobs: Jobs,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /**
   * Queues a mail with the running unit of work. A closed account gets none. Mails with the same recipient, subject and
   * `key` share a Message-ID, so a mailbox shows one. In a subscriber, which may run twice, give the event's id.
   */
  async send(to: Recipient, content: MailContent, key: string = randomUUID()): Promise<void> {
    if ('email' in to && !isEmailAddress(to.email))
      throw invalid(fault('email', 'invalid_format', 'must be an e-mail address'));
    // Only these fields are stored, whatever else `to` has.
    const recipient = 'email' in to ? { email: to.email } : { userId: checkedId(to.userId, 'user') };
    const id = hash('sha256', JSON.stringify([key, recipient, content.subject])).slice(0, 32);
    await this.unitOfWork.run(() => {
      this.jobs.add(SendMail, { id, to: recipient, content });
    });
  }
}

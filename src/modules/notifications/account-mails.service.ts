import { Injectable } from '@nestjs/common';
import { Settings } from '#core/config/settings.js';
import { type DomainEvent, type EventKind, type ResourceData, Subscribe } from '#core/messaging/events/event.js';
import { Mailer } from '#core/messaging/mail/mailer.js';
import * as auth from '#modules/auth/auth.events.js';
import { InvitationsService } from '#modules/auth/invitations/invitations.service.js';
import { LinksService } from '#modules/auth/links/links.service.js';
import { CredentialsService } from '#modules/users/credentials.service.js';
import type { User } from '#modules/users/user.entity.js';
import * as users from '#modules/users/users.events.js';
import * as templates from './account-templates.js';
import { type MailTranslator, mailTranslator } from './mail-translator.js';

/** Runs after default-priority jobs but before order mails, since a user is waiting for these. */
const priority = 5;

const NOTICES = new Map<EventKind<ResourceData>, templates.Notice>([
  [users.PasswordChanged, 'passwordChanged'],
  [auth.SecondFactorTurnedOn, 'secondFactorOn'],
  [auth.SecondFactorTurnedOff, 'secondFactorOff'],
  [auth.RecoveryCodesRenewed, 'recoveryCodesReplaced'],
  [auth.ProviderLinked, 'providerLinked'],
]);

/** Each mail is made from the account as it is when the job runs, and left out if it is no longer needed. */
@Injectable()
export class AccountMailsService {
  constructor(
    private readonly credentialsService: CredentialsService,
    private readonly linksService: LinksService,
    private readonly invitationsService: InvitationsService,
    private readonly mailer: Mailer,
    private readonly settings: Settings,
  ) {}

  @Subscribe({ name: 'mail.welcome', priority }, users.UserRegistered)
  async welcome({ id, data }: DomainEvent): Promise<void> {
    const user = await this.active({ id: data.id });
    // An admin made by settings or by the command may have no mailbox.
    if (!user || (user.emailVerified && user.roles.includes('admin'))) return;
    const url = user.emailVerified ? undefined : await this.linksService.issue('verify-email', user);
    await this.mailer.send(
      id,
      user.email,
      templates.welcome(this.translator, user.name, this.settings.store.name, url),
    );
  }

  @Subscribe({ name: 'mail.verification', priority }, auth.VerificationRequested, users.EmailChangeRequested)
  async verification({ id, type, data }: DomainEvent): Promise<void> {
    const user = await this.active({ id: data.id });
    if (!user) return;
    const needsLink = !user.emailVerified || (!user.emailClaimed && user.pendingEmail === null);
    const own = type === auth.VerificationRequested.type && needsLink;
    const email = own ? user.email : user.pendingEmail;
    if (email)
      await this.mailer.send(
        id,
        email,
        templates.verification(this.translator, user.name, await this.linksService.issue('verify-email', user, email)),
      );
  }

  @Subscribe({ name: 'mail.password-reset', priority }, auth.ResetRequested)
  async passwordReset({ id, data }: DomainEvent<{ email: string }>): Promise<void> {
    const user = await this.active({ email: data.email });
    if (user)
      await this.mailer.send(
        id,
        user.email,
        templates.passwordReset(this.translator, await this.linksService.issue('reset-password', user)),
      );
  }

  @Subscribe({ name: 'mail.invitation', priority }, auth.InvitationCreated)
  async invitation({ id, data }: DomainEvent): Promise<void> {
    const link = await this.invitationsService.findLink(data.id);
    if (link) await this.mailer.send(id, link.email, templates.invitation(this.settings.store.name, link.url));
  }

  @Subscribe({ name: 'mail.notice', priority }, ...NOTICES.keys())
  async notice({ id, type, data }: DomainEvent): Promise<void> {
    const user = await this.active({ id: data.id });
    const [, change] = [...NOTICES].find(([kind]) => kind.type === type) ?? [];
    if (user && change)
      await this.mailer.send(
        id,
        user.email,
        templates.notice(this.translator, user.name, change, this.settings.PUBLIC_URL),
      );
  }

  @Subscribe({ name: 'mail.api-key', priority }, auth.ApiKeyCreated)
  async apiKey({ id, actorId }: DomainEvent): Promise<void> {
    const user = actorId === null ? undefined : await this.active({ id: actorId });
    if (user)
      await this.mailer.send(
        id,
        user.email,
        templates.notice(this.translator, user.name, 'apiKeyMade', this.settings.PUBLIC_URL),
      );
  }

  /** Sent even if the account was closed since: that may be the next thing that an intruder does. */
  @Subscribe({ name: 'mail.email-changed', priority }, users.EmailChanged)
  async emailChanged({ id, data }: DomainEvent<{ id: string; previousEmail: string }>): Promise<void> {
    const user = await this.credentialsService.find({ id: data.id });
    if (user)
      await this.mailer.send(
        id,
        data.previousEmail,
        templates.notice(this.translator, user.name, 'emailChanged', this.settings.PUBLIC_URL),
      );
  }

  private get translator(): MailTranslator {
    return mailTranslator(this.settings.store);
  }

  private async active(where: { id: string } | { email: string }): Promise<User | undefined> {
    const user = await this.credentialsService.find(where);
    return user?.active ? user : undefined;
  }
}

import type { MailContent } from '#core/messaging/mail/layout.js';
import { INVITATION_DAYS } from '#modules/auth/invitations/invitations.service.js';
import { LINK_HOURS } from '#modules/auth/links/links.service.js';
import type { MailTranslator } from './mail-translator.js';

export type Notice =
  | 'passwordChanged'
  | 'emailChanged'
  | 'secondFactorOn'
  | 'secondFactorOff'
  | 'recoveryCodesReplaced'
  | 'providerLinked'
  | 'apiKeyMade';

const verifyBlocks = (t: MailTranslator, url: string): MailContent['blocks'] => [
  { label: t.text('verifyLink'), url },
  t.text('verifyExpiry', { hours: LINK_HOURS['verify-email'] }),
];

export function welcome(t: MailTranslator, name: string, store: string, url: string | undefined): MailContent {
  return {
    language: t.language,
    template: 'welcome',
    subject: t.text('welcomeSubject', { store }),
    blocks: [t.text('hello', { name }), t.text('accountReady'), ...(url ? verifyBlocks(t, url) : [])],
  };
}

export function verification(t: MailTranslator, name: string, url: string): MailContent {
  return {
    language: t.language,
    template: 'verify-email',
    subject: t.text('verifySubject'),
    blocks: [t.text('hello', { name }), ...verifyBlocks(t, url)],
  };
}

/** In English, as the back office is. */
export function invitation(store: string, url: string): MailContent {
  return {
    subject: `Join the staff of ${store}`,
    blocks: [
      `You are invited to work in the back office of ${store}.`,
      { label: 'Accept the invitation', url },
      `The link works once, within ${INVITATION_DAYS} days. If you did not expect this, nothing needs doing.`,
    ],
  };
}

/** Leaves the name out, since someone else may have registered this address under their own. */
export function passwordReset(t: MailTranslator, url: string): MailContent {
  return {
    language: t.language,
    template: 'reset-password',
    subject: t.text('resetSubject'),
    blocks: [
      t.text('resetRequested'),
      { label: t.text('resetLink'), url },
      t.text('resetExpiry', { minutes: LINK_HOURS['reset-password'] * 60 }),
    ],
  };
}

export function notice(t: MailTranslator, name: string, change: Notice, publicUrl: string): MailContent {
  return {
    language: t.language,
    template: 'account-notice',
    subject: t.text(change),
    blocks: [
      t.text('hello', { name }),
      `${t.text(change)}.`,
      t.text('ifNotYou'),
      { label: t.text('seeAccount'), url: `${publicUrl}/account` },
    ],
  };
}

import type { MailContent } from '#core/messaging/mail/layout.js';
import { INVITATION_DAYS } from '#modules/auth/invitations/invitations.service.js';
import { LINK_HOURS } from '#modules/auth/links/links.service.js';

const verifyBlocks = (url: string): MailContent['blocks'] => [
  { label: 'Confirm this address', url },
  `The link works for ${LINK_HOURS['verify-email']} hours. If this was not you, do not use it: it would confirm someone else's account.`,
];

export function welcome(name: string, store: string, url: string | undefined): MailContent {
  return {
    subject: `Welcome to ${store}`,
    blocks: [`Hello ${name},`, 'Your account is ready.', ...(url ? verifyBlocks(url) : [])],
  };
}

export function verification(name: string, url: string): MailContent {
  return { subject: 'Confirm your e-mail address', blocks: [`Hello ${name},`, ...verifyBlocks(url)] };
}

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
export function passwordReset(url: string): MailContent {
  return {
    subject: 'Reset your password',
    blocks: [
      'Someone asked to reset the password of the account with this address.',
      { label: 'Choose a new password', url },
      `The link works once, within ${LINK_HOURS['reset-password'] * 60} minutes. If this was not you, nothing needs doing.`,
    ],
  };
}

export function notice(name: string, change: string): MailContent {
  return {
    subject: change,
    blocks: [
      `Hello ${name},`,
      `${change}.`,
      'If this was not you, reset your password, remove any API key or linked provider that you do not know, and tell us.',
    ],
  };
}

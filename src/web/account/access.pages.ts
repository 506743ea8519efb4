import { Injectable } from '@nestjs/common';
import { hasRole, ROLES } from '#core/access/caller.js';
import { truncate } from '#core/common/fold.js';
import { type Html, html } from '#core/common/html.js';
import { type ApiKeyDto, ApiKeyQuery, NewApiKeyDto } from '#modules/auth/api-keys/api-keys.dto.js';
import { ApiKeysService } from '#modules/auth/api-keys/api-keys.service.js';
import { IdentitiesService } from '#modules/auth/providers/identities.service.js';
import { type IdentityDto, IdentityQuery } from '#modules/auth/providers/providers.dto.js';
import { type SessionDto, SessionQuery } from '#modules/auth/sessions/sessions.dto.js';
import { SessionsService } from '#modules/auth/sessions/sessions.service.js';
import { RightsService } from '#modules/users/roles/rights.service.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, card, columns, labelledBadge, listing, muted, table } from '#web/kit/widgets.js';
import { PROVIDER_NAMES, ProviderButtons } from './provider-buttons.js';

/** The pages for a user's sessions, linked providers and API keys. */
@Injectable()
export class AccessPages {
  constructor(
    private readonly sessionsService: SessionsService,
    private readonly identitiesService: IdentitiesService,
    private readonly providerButtons: ProviderButtons,
    private readonly apiKeysService: ApiKeysService,
    private readonly rightsService: RightsService,
  ) {}

  @WebPage('/account/sign-ins', 'user', { menu: ['Security', 'Sign-ins', 30] })
  async signIns(visit: Visit): Promise<View> {
    const { user, format, text } = visit;
    const end = ({ id }: SessionDto): Html =>
      visit.form({
        name: `end-${id}`,
        submit: 'End',
        confirm: 'Sign that device out?',
        run: () => this.sessionsService.end(user.id, id).then(() => 'That sign-in has ended.'),
      });
    const list = listing(
      visit,
      await this.sessionsService.list(user, visit.listQuery(SessionQuery)),
      [
        [text('Device'), (one) => deviceOf(visit, one.userAgent ?? text('Unknown'))],
        [text('IP address'), (one) => one.ip, 'nowrap'],
        [text('Since'), (one) => format.time(one.createdAt), 'nowrap'],
        [text('Action'), (one) => (one.current ? labelledBadge('', text('This one')) : end(one)), 'number'],
      ],
      '',
    );
    const everywhere = visit.form({
      submit: 'Sign out everywhere',
      confirm: 'This ends all your sign-ins, also this one.',
      run: () =>
        this.sessionsService
          .endAll(user.id)
          .then(() => ({ to: '/account/sign-in', notice: 'You are signed out everywhere.', signIn: null })),
    });

    const { items: linked } = await this.identitiesService.list(user.id, { ...new IdentityQuery(), limit: 100 });
    const buttons = this.providerButtons.render(visit, 'Link {provider}', {});
    const unlink = ({ id }: IdentityDto): Html =>
      visit.form({
        name: `unlink-${id}`,
        submit: 'Unlink',
        confirm: 'You will no longer sign in with it.',
        run: () => this.identitiesService.unlink(user.id, id).then(() => 'The provider is unlinked.'),
      });
    const providers = table(
      linked,
      [
        [text('Provider'), (one) => text(PROVIDER_NAMES[one.provider] ?? one.provider)],
        [text('E-mail address'), (one) => one.email],
        [text('Action'), unlink, 'number'],
      ],
      text('Link one to sign in without your password.'),
    );
    return {
      title: 'Sign-ins',
      body: html`${card(undefined, list, everywhere)}${linked.length + buttons.length > 0 && card(text('Providers'), providers, buttons)}`,
    };
  }

  @WebPage('/account/api-keys', 'user', { menu: ['Security', 'API keys', 40] })
  async apiKeys(visit: Visit): Promise<View> {
    const { user, format, text } = visit;
    const revoke = ({ id }: ApiKeyDto): Html =>
      visit.form({
        name: `revoke-${id}`,
        submit: 'Revoke',
        confirm: 'Programs that use it will be refused.',
        run: () => this.apiKeysService.revoke(user.id, id).then(() => 'The key is revoked.'),
      });
    const list = listing(
      visit,
      await this.apiKeysService.list(user.id, visit.listQuery(ApiKeyQuery)),
      [
        [
          text('Name'),
          (key) => html`${key.name} ${key.permissions ? muted(key.permissions.join(', ')) : key.roles.map(badge)}`,
        ],
        [text('Last used'), (key) => format.time(key.lastUsedAt)],
        [text('Expires'), (key) => format.time(key.expiresAt)],
        [text('Action'), revoke, 'number'],
      ],
      text('No keys yet. Create one for a program that should act for you.'),
    );
    const permissions = this.rightsService.list(user).items.map(({ name }) => name);
    const create = visit.form({
      submit: 'Create the key',
      dto: NewApiKeyDto,
      values: { roles: ['user'] },
      fields: [
        { name: 'name' },
        { name: 'roles', kind: 'checkboxes', choices: ROLES.filter((role) => hasRole(user, role)) },
        permissions.length > 0 && {
          name: 'permissions',
          label: 'Or only these permissions',
          kind: 'checkboxes',
          choices: permissions,
          blank: 'omit',
        },
        { name: 'expiresAt', label: 'Expires', kind: 'time', blank: 'null', hint: 'Leave it empty for never.' },
      ],
      run: async (key) => ({
        to: visit.request.path,
        notice: 'Copy the key. It is shown only now.',
        secrets: [(await this.apiKeysService.create(user, key)).key],
      }),
    });
    return { title: 'API keys', body: columns([card(undefined, list)], [card(text('New key'), create)]) };
  }
}

/** Returns "Firefox on Linux", for example. A user agent names several browsers, so the order of the lists matters. */
function deviceOf({ text }: Visit, userAgent: string): string {
  const browser = ['Edg', 'Firefox', 'Chrome', 'Safari'].find((name) => userAgent.includes(`${name}/`));
  const system = ['iPhone', 'iPad', 'Android', 'Windows', 'Mac', 'Linux'].find((name) => userAgent.includes(name));
  return browser && system
    ? text('{browser} on {system}', { browser: browser === 'Edg' ? 'Edge' : browser, system })
    : truncate(userAgent, 80);
}

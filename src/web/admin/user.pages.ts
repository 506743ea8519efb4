import { Injectable } from '@nestjs/common';
import { ROLES } from '#core/access/caller.js';
import { html } from '#core/common/html.js';
import { SecondFactorService } from '#modules/auth/second-factor/second-factor.service.js';
import { NewUserDto, UserChangesDto, UserQuery } from '#modules/users/users.dto.js';
import { UsersService } from '#modules/users/users.service.js';
import { CustomFieldCards } from '#web/kit/custom-field-cards.js';
import type { Field } from '#web/kit/field.js';
import { type View, WebPage } from '#web/kit/page.js';
import { EMAIL, NEW_PASSWORD } from '#web/kit/user-fields.js';
import { Visit } from '#web/kit/visit.js';
import {
  badge,
  button,
  card,
  choiceFilter,
  columns,
  facts,
  link,
  listing,
  paragraph,
  SEARCH,
} from '#web/kit/widgets.js';

const PATH = '/admin/users';
const ROLE_FIELD: Field = {
  name: 'roles',
  kind: 'checkboxes',
  choices: ROLES,
  hint: 'An editor has the catalogue, stock and posts. An admin has everything.',
};

@Injectable()
export class UserPages {
  constructor(
    private readonly usersService: UsersService,
    private readonly secondFactorService: SecondFactorService,
    private readonly customFieldCards: CustomFieldCards,
  ) {}

  @WebPage(PATH, 'admin', { menu: ['System', 'Users', 10] })
  async list(visit: Visit): Promise<View> {
    const list = listing(
      visit,
      await this.usersService.list(visit.listQuery(UserQuery, ['q', 'role', 'active'])),
      [
        ['Name', ({ id, name }) => link(`${PATH}/${id}`, name)],
        ['Address', ({ email }) => email],
        ['Roles', ({ roles, active }) => html`${roles.map(badge)} ${!active && badge('inactive')}`],
        ['Since', ({ createdAt }) => visit.format.time(createdAt), 'nowrap'],
      ],
      '',
      [
        { ...SEARCH, label: 'Name or address' },
        choiceFilter('role', ROLES),
        choiceFilter(
          'active',
          [
            ['true', 'Active'],
            ['false', 'Inactive'],
          ],
          'Status',
        ),
      ],
    );
    return { title: 'Users', actions: button(`${PATH}/new`, 'New user'), body: card(undefined, list) };
  }

  @WebPage(`${PATH}/new`, 'admin')
  create(visit: Visit): View {
    const form = visit.form({
      submit: 'Create the user',
      dto: NewUserDto,
      values: { roles: ['editor'] },
      fields: [{ name: 'name' }, { ...EMAIL, autocomplete: 'off' }, NEW_PASSWORD, ROLE_FIELD],
      run: async (user) => ({
        to: `${PATH}/${(await this.usersService.create(user)).id}`,
        notice: 'The user is created.',
      }),
    });
    return { title: 'New user', back: ['Users', PATH], body: columns([card(undefined, form)], []) };
  }

  @WebPage(`${PATH}/:id`, 'admin')
  async show(visit: Visit): Promise<View> {
    const id = visit.id();
    const user = await this.usersService.get(id, 'staff');
    const { enabled } = await this.secondFactorService.get(id);
    const details = user.closedAt
      ? paragraph('This account was closed, and cannot be changed.')
      : visit.form({
          submit: 'Save',
          dto: UserChangesDto,
          values: user,
          fields: [{ name: 'name' }, ROLE_FIELD],
          run: (changes, { expected }) =>
            this.usersService.update(visit.user, id, changes, expected).then(() => 'The user is saved.'),
        });
    const customFields =
      !user.closedAt &&
      this.customFieldCards.render(visit, {
        owner: 'user',
        record: user,
        save: (changes, expected) => this.usersService.update(visit.user, id, changes, expected),
      });
    const setActive = (active: boolean) => (): Promise<string> =>
      this.usersService
        .update(visit.user, id, { active }, undefined)
        .then(() => `The user is ${active ? 'active again' : 'deactivated'}.`);
    const toggle = user.active
      ? visit.form({
          submit: 'Deactivate',
          confirm: 'They are signed out at once, and cannot sign in.',
          run: setActive(false),
        })
      : !user.closedAt && visit.form({ submit: 'Activate', quiet: true, run: setActive(true) });
    const lost =
      enabled &&
      id !== visit.user.id &&
      visit.form({
        submit: 'Turn off their second factor',
        confirm: 'Be sure that it is really they who ask.',
        run: () => this.secondFactorService.disableFor(visit.user, id).then(() => 'Their second factor is off.'),
      });
    const about = facts([
      ['Address', html`${user.email} ${badge(user.emailVerified ? 'verified' : 'unverified')}`],
      ['Second factor', badge(enabled ? 'on' : 'off')],
      ['Since', visit.format.time(user.createdAt)],
      ['Orders', link(`/admin/orders?customerId=${id}`, 'Their orders')],
      ['Audit log', link(`/admin/audit-log?actorId=${id}`, 'What they did')],
    ]);
    return {
      title: user.name,
      back: ['Users', PATH],
      actions: badge(user.active ? 'active' : 'inactive'),
      body: columns([card(undefined, details), customFields], [card(undefined, about, lost, toggle)]),
    };
  }
}

import { Injectable } from '@nestjs/common';
import { holdsAll, ROLES } from '#core/access/caller.js';
import { html, Html } from '#core/common/html.js';
import { InvitationDto, InvitationQuery, NewInvitationDto } from '#modules/auth/invitations/invitations.dto.js';
import { InvitationsService } from '#modules/auth/invitations/invitations.service.js';
import { SecondFactorService } from '#modules/auth/second-factor/second-factor.service.js';
import { type HeldRoles, RightsService } from '#modules/users/roles/rights.service.js';
import { StaffRoleDto } from '#modules/users/roles/roles.dto.js';
import { RolesService } from '#modules/users/roles/roles.service.js';
import { NewUserDto, UserChangesDto, UserQuery } from '#modules/users/users.dto.js';
import { UsersService } from '#modules/users/users.service.js';
import { CustomFieldCards } from '#web/kit/custom-field-cards.js';
import type { Choice, Field } from '#web/kit/field.js';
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
    private readonly rolesService: RolesService,
    private readonly rightsService: RightsService,
    private readonly invitationsService: InvitationsService,
    private readonly customFieldCards: CustomFieldCards,
  ) {}

  @WebPage(PATH, 'users:read', { menu: ['System', 'Users', 10] })
  async list(visit: Visit): Promise<View> {
    const ownRoles = await this.rolesService.all();
    const list = listing(
      visit,
      await this.usersService.list(visit.listQuery(UserQuery, ['q', 'role', 'active'])),
      [
        ['Name', ({ id, name }) => link(`${PATH}/${id}`, name)],
        ['Address', ({ email }) => email],
        ['Roles', (user) => html`${roleNames(user, ownRoles)} ${!user.active && badge('inactive')}`],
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
    const actions =
      visit.may('users:write') &&
      html`${button(`${PATH}/invitations`, 'Invite staff', 'quiet')}${button(`${PATH}/new`, 'New user')}`;
    return { title: 'Users', actions, body: card(undefined, list) };
  }

  @WebPage(`${PATH}/invitations`, 'users:write')
  async invitations(visit: Visit): Promise<View> {
    const ownRoles = await this.rolesService.all();
    const withdraw = ({ id }: InvitationDto): Html =>
      visit.form({
        name: `withdraw-${id}`,
        submit: 'Withdraw',
        quiet: true,
        run: () => this.invitationsService.delete(visit.user, id).then(() => 'The invitation is withdrawn.'),
      });
    const list = listing(
      visit,
      await this.invitationsService.list(visit.listQuery(InvitationQuery)),
      [
        ['Address', ({ email }) => email],
        ['Roles', (invitation) => roleNames(invitation, ownRoles)],
        ['Expires', ({ expiresAt }) => visit.format.time(expiresAt), 'nowrap'],
        ['Action', withdraw, 'number'],
      ],
      'No invitation is open.',
    );
    const invite = visit.form({
      submit: 'Send the invitation',
      dto: NewInvitationDto,
      values: { roles: ['user'] },
      fields: [{ ...EMAIL, autocomplete: 'off' }, ...roleFields(ownRoles)],
      run: (invitation) =>
        this.invitationsService.create(visit.user, invitation).then(() => 'The invitation is on its way.'),
    });
    return {
      title: 'Invitations',
      back: ['Users', PATH],
      body: columns([card(undefined, list)], [card('Invite someone', invite)]),
    };
  }

  @WebPage(`${PATH}/new`, 'users:write')
  async create(visit: Visit): Promise<View> {
    const form = visit.form({
      submit: 'Create the user',
      dto: NewUserDto,
      values: { roles: ['editor'] },
      fields: [
        { name: 'name' },
        { ...EMAIL, autocomplete: 'off' },
        NEW_PASSWORD,
        ...roleFields(await this.rolesService.all()),
      ],
      run: async (user) => ({
        to: `${PATH}/${(await this.usersService.create(user, { caller: visit.user })).id}`,
        notice: 'The user is created.',
      }),
    });
    return { title: 'New user', back: ['Users', PATH], body: columns([card(undefined, form)], []) };
  }

  @WebPage(`${PATH}/:id`, 'users:read')
  async show(visit: Visit): Promise<View> {
    const id = visit.id();
    const user = await this.usersService.get(id, 'staff');
    const { enabled } = await this.secondFactorService.get(id);
    const ownRoles = await this.rolesService.all();
    const mayChange =
      !user.closedAt && visit.may('users:write') && holdsAll(visit.user, await this.rightsService.rightsOf(user));
    const details = !mayChange
      ? paragraph(user.closedAt ? 'This account was closed, and cannot be changed.' : roleNames(user, ownRoles))
      : visit.form({
          submit: 'Save',
          dto: UserChangesDto,
          values: user,
          fields: [{ name: 'name' }, ...roleFields(ownRoles)],
          run: (changes, { expected }) =>
            this.usersService.update(visit.user, id, changes, expected).then(() => 'The user is saved.'),
        });
    const customFields =
      mayChange &&
      this.customFieldCards.render(visit, {
        owner: 'user',
        record: user,
        save: (changes, expected) => this.usersService.update(visit.user, id, changes, expected),
      });
    const setActive = (active: boolean) => (): Promise<string> =>
      this.usersService
        .update(visit.user, id, { active }, undefined)
        .then(() => `The user is ${active ? 'active again' : 'deactivated'}.`);
    const toggle =
      mayChange &&
      (user.active
        ? visit.form({
            submit: 'Deactivate',
            confirm: 'They are signed out at once, and cannot sign in.',
            run: setActive(false),
          })
        : visit.form({ submit: 'Activate', quiet: true, run: setActive(true) }));
    const lost =
      mayChange &&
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
      visit.may('orders:read') && ['Orders', link(`/admin/orders?customerId=${id}`, 'Their orders')],
      visit.may('pricing:write') && !user.closedAt && ['Tax', link(`${PATH}/${id}/tax-exemption`, 'Exemption')],
      visit.may('audit:read') && ['Audit log', link(`/admin/audit-log?actorId=${id}`, 'What they did')],
    ]);
    return {
      title: user.name,
      back: ['Users', PATH],
      actions: badge(user.active ? 'active' : 'inactive'),
      body: columns([card(undefined, details), customFields], [card(undefined, about, lost, toggle)]),
    };
  }
}

function roleFields(ownRoles: StaffRoleDto[]): (Field | false)[] {
  const choices = ownRoles.map(({ id, name }): Choice => [id, name]);
  return [
    ROLE_FIELD,
    choices.length > 0 && { name: 'roleIds', label: "The store's own roles", kind: 'checkboxes', choices },
  ];
}

function roleNames({ roles, roleIds }: HeldRoles, ownRoles: StaffRoleDto[]): Html {
  const names = ownRoles.filter(({ id }) => roleIds.includes(id)).map(({ name }) => name);
  return html`${roles.map(badge)} ${names.join(', ')}`;
}

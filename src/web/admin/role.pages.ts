import { Injectable } from '@nestjs/common';
import { RightsService } from '#modules/users/roles/rights.service.js';
import { NewStaffRoleDto, StaffRoleChangesDto, StaffRoleQuery } from '#modules/users/roles/roles.dto.js';
import { RolesService } from '#modules/users/roles/roles.service.js';
import { editorView } from '#web/kit/editor.js';
import type { Choice } from '#web/kit/field.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { button, card, link, listing } from '#web/kit/widgets.js';

const PATH = '/admin/roles';

@Injectable()
export class RolePages {
  constructor(
    private readonly rolesService: RolesService,
    private readonly rightsService: RightsService,
  ) {}

  @WebPage(PATH, 'roles:write', { menu: ['System', 'Roles', 15] })
  async list(visit: Visit): Promise<View> {
    const list = listing(
      visit,
      await this.rolesService.list(visit.listQuery(StaffRoleQuery)),
      [
        ['Name', ({ id, name }) => link(`${PATH}/${id}`, name)],
        ['Permissions', ({ permissions }) => permissions.join(', ')],
      ],
      'No roles yet, beside editor and admin. Make one for a packer or an accountant.',
    );
    return { title: 'Roles', actions: button(`${PATH}/new`, 'New role'), body: card(undefined, list) };
  }

  @WebPage(`${PATH}/:id`, 'roles:write')
  edit(visit: Visit): Promise<View> {
    const { user } = visit;
    const choices = this.rightsService
      .list()
      .items.map(({ name, description }): Choice => [name, `${name} – ${description}`]);
    return editorView(visit, {
      noun: 'role',
      list: ['Roles', PATH],
      dtos: [NewStaffRoleDto, StaffRoleChangesDto],
      fields: [{ name: 'name' }, { name: 'permissions', kind: 'checkboxes', choices }],
      service: {
        get: (id) => this.rolesService.get(id),
        create: (values) => this.rolesService.create(user, values),
        update: (id, changes, expected) => this.rolesService.update(user, id, changes, expected),
        delete: (id, expected) => this.rolesService.delete(user, id, expected),
      },
      titleOf: ({ name }) => name,
    });
  }
}

import { Injectable } from '@nestjs/common';
import {
  CustomerGroupChangesDto,
  CustomerGroupQuery,
  NewCustomerGroupDto,
} from '#modules/users/customer-groups/customer-groups.dto.js';
import { CustomerGroupsService } from '#modules/users/customer-groups/customer-groups.service.js';
import { editorView } from '#web/kit/editor.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { button, card, link, listing } from '#web/kit/widgets.js';

const PATH = '/admin/customer-groups';

@Injectable()
export class GroupPages {
  constructor(private readonly customerGroupsService: CustomerGroupsService) {}

  @WebPage(PATH, 'customers:read', { menu: ['Customers', 'Groups', 20] })
  async list(visit: Visit): Promise<View> {
    const mayWrite = visit.may('customers:write');
    const list = listing(
      visit,
      await this.customerGroupsService.list(visit.listQuery(CustomerGroupQuery)),
      [
        ['Name', ({ id, name }) => (mayWrite ? link(`${PATH}/${id}`, name) : name)],
        ['Members', ({ id }) => link(`/admin/customers?customerGroupId=${id}`, 'Show'), 'number'],
      ],
      'No groups yet. Make one for resellers, then give it a price list or a promotion.',
    );
    return {
      title: 'Customer groups',
      actions: mayWrite && button(`${PATH}/new`, 'New group'),
      body: card(undefined, list),
    };
  }

  @WebPage(`${PATH}/:id`, 'customers:write')
  edit(visit: Visit): Promise<View> {
    return editorView(visit, {
      noun: 'group',
      list: ['Customer groups', PATH],
      dtos: [NewCustomerGroupDto, CustomerGroupChangesDto],
      fields: [{ name: 'name', hint: "You put a customer into it on the customer's page." }],
      service: this.customerGroupsService,
      titleOf: ({ name }) => name,
    });
  }
}

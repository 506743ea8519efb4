import { Injectable } from '@nestjs/common';
import { fault, found, invalid } from '#core/common/common.errors.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { changesOf, valuesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { CustomerGroupCreated, CustomerGroupDeleted, CustomerGroupUpdated } from '../users.events.js';
import { CustomerGroup } from './customer-group.entity.js';
import {
  CustomerGroupChangesDto,
  CustomerGroupDto,
  CustomerGroupQuery,
  NewCustomerGroupDto,
} from './customer-groups.dto.js';
import { CustomerGroupsRepository } from './customer-groups.repository.js';

@Injectable()
export class CustomerGroupsService {
  constructor(
    private readonly customerGroupsRepository: CustomerGroupsRepository,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<CustomerGroupDto> {
    return found(await this.customerGroupsRepository.find(id), 'customer group');
  }

  /** For a request whose `customerGroupId` names a group. */
  async assertExists(id: string): Promise<void> {
    if (!(await this.customerGroupsRepository.find(id)))
      throw invalid(fault('customerGroupId', 'not_found', 'is not the id of a customer group'));
  }

  list(query: CustomerGroupQuery): Promise<Page<CustomerGroupDto>> {
    return this.customerGroupsRepository.list(query);
  }

  create(values: NewCustomerGroupDto): Promise<CustomerGroupDto> {
    return this.unitOfWork.run(async () => {
      const group = await this.customerGroupsRepository.save(values);
      this.events.publish(CustomerGroupCreated, { id: group.id, changes: valuesOf(group, ['name']) });
      return group;
    });
  }

  update(id: string, changes: CustomerGroupChangesDto, expected: ExpectedVersions): Promise<CustomerGroupDto> {
    return this.unitOfWork.run(async () => {
      const group = await this.lock(id, expected);
      this.events.publish(CustomerGroupUpdated, { id, changes: changesOf(group, changes, ['name']) });
      return this.customerGroupsRepository.save(changes, group);
    });
  }

  /** Its members are then in no group. */
  delete(id: string, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const group = await this.lock(id, expected);
      await this.customerGroupsRepository.delete(id);
      this.events.publish(CustomerGroupDeleted, { id, changes: valuesOf(group, ['name'], { deleted: true }) });
    });
  }

  private async lock(id: string, expected: ExpectedVersions): Promise<CustomerGroup> {
    const group = found(await this.customerGroupsRepository.findForEdit(id), 'customer group');
    assertVersion(group, expected);
    return group;
  }
}

import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { fault, found, invalid } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { changesOf, type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { PersonalData } from '#modules/users/personal-data.js';
import { User } from '#modules/users/user.entity.js';
import { UserClosed } from '#modules/users/users.events.js';
import { UsersService } from '#modules/users/users.service.js';
import { Customer } from './customer.entity.js';
import { CustomerChangesDto, CustomerDto, CustomerQuery, MarketingConsentDto } from './customers.dto.js';
import { CustomerUpdated, MarketingConsentChanged } from './customers.events.js';
import { CustomersRepository } from './customers.repository.js';
import { FiguresService } from './figures/figures.service.js';

@Injectable()
export class CustomersService {
  constructor(
    private readonly customersRepository: CustomersRepository,
    private readonly figuresService: FiguresService,
    private readonly usersService: UsersService,
    private readonly settings: Settings,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<CustomerDto> {
    await this.figuresService.refresh();
    const customer = found(await this.customersRepository.find(id), 'customer');
    return this.toDto(customer, await this.usersService.findAll([id]));
  }

  async list(query: CustomerQuery): Promise<Page<CustomerDto>> {
    await this.figuresService.refresh();
    const page = await this.customersRepository.list(query);
    const users = await this.usersService.findAll(page.items.flatMap(({ userId }) => userId ?? []));
    return mapPage(page, (customer) => this.toDto(customer, users));
  }

  async update(
    caller: Caller,
    id: string,
    changes: CustomerChangesDto,
    expected: ExpectedVersions,
  ): Promise<CustomerDto> {
    const { customerGroupId, marketingConsent, ...own } = changes;
    const { userId } = await this.get(id);
    if (customerGroupId && userId === null)
      throw invalid(fault('customerGroupId', 'conflict', 'needs a customer with an account'));
    return this.unitOfWork.run(async () => {
      const user = userId === null ? undefined : await this.usersService.lockOpen(userId);
      const customer = found(await this.customersRepository.findForEdit(id), 'customer');
      assertVersion(customer, expected);
      if (user && customerGroupId !== undefined && customerGroupId !== user.customerGroupId)
        await this.usersService.update(caller, id, { customerGroupId }, undefined);

      const fields = Object.keys(changesOf(customer, own, ['note', 'metadata']));
      if (fields.length > 0) this.events.publish(CustomerUpdated, { id, details: { fields } });
      const saved = await this.customersRepository.save(
        { ...own, ...this.consentChange(customer, marketingConsent) },
        customer,
      );
      return this.toDto(saved, await this.usersService.findAll([id]));
    });
  }

  @PersonalData('marketing')
  async getConsent(userId: string): Promise<MarketingConsentDto> {
    const { marketingConsent = false, marketingConsentAt = null } = (await this.customersRepository.find(userId)) ?? {};
    return { marketingConsent, marketingConsentAt };
  }

  setConsent(userId: string, consent: boolean): Promise<MarketingConsentDto> {
    return this.unitOfWork.run(async () => {
      await this.customersRepository.insertIfMissing(await this.usersService.lockOpen(userId));
      const customer = found(await this.customersRepository.findForEdit(userId), 'customer');
      await this.customersRepository.save(this.consentChange(customer, consent), customer);
      return this.getConsent(userId);
    });
  }

  @Subscribe('customers.forget', UserClosed)
  async forget({ data }: DomainEvent): Promise<void> {
    await this.customersRepository.delete(data.id);
    // The guest whose orders the account has just claimed may still be listed, under the same address.
    await this.figuresService.refresh();
  }

  /** Publishes the change and gives its columns, if it is one. */
  private consentChange({ id, marketingConsent: from }: Customer, to: boolean | undefined): Partial<Customer> {
    if (to === undefined || to === from) return {};
    this.events.publish(MarketingConsentChanged, { id, changes: { marketingConsent: { from, to } } });
    return { marketingConsent: to, marketingConsentAt: new Date() };
  }

  private toDto(customer: Customer, users: Map<string, User>): CustomerDto {
    const { id, userId, email, name, orders, spent, lastOrderAt, note, metadata } = customer;
    const { marketingConsent, marketingConsentAt, version, createdAt, updatedAt } = customer;
    const { emailVerified = false, lastSignInAt = null, customerGroupId = null } = users.get(id) ?? {};
    return {
      ...{ id, userId, email, emailVerified, name, orders, spent, currency: this.settings.store.currency },
      ...{ lastOrderAt, lastSignInAt, customerGroupId, note, metadata, marketingConsent, marketingConsentAt },
      ...{ version, createdAt, updatedAt },
    };
  }
}

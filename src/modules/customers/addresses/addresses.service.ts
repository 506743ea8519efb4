import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import { PersonalData } from '#modules/users/personal-data.js';
import { UserClosed } from '#modules/users/users.events.js';
import { UsersService } from '#modules/users/users.service.js';
import { TooManyAddresses } from '../customers.errors.js';
import { NewSavedAddressDto, SavedAddressDto, SavedAddressQuery } from './addresses.dto.js';
import { AddressesRepository } from './addresses.repository.js';
import { SavedAddress } from './saved-address.entity.js';

const MAX_ADDRESSES = 100;

/** A user's address book. Each change locks the user, which guards the limit, the defaults and a closing account. */
@Injectable()
export class AddressesService {
  constructor(
    private readonly addressesRepository: AddressesRepository,
    private readonly usersService: UsersService,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(userId: string, id: string): Promise<SavedAddressDto> {
    return toDto(found(await this.addressesRepository.find(userId, id), 'address'));
  }

  async list(userId: string, query: SavedAddressQuery): Promise<Page<SavedAddressDto>> {
    return mapPage(await this.addressesRepository.list(userId, query), toDto);
  }

  @PersonalData('addresses')
  async allOf(userId: string): Promise<SavedAddressDto[]> {
    return (await this.addressesRepository.allOf(userId)).map(toDto);
  }

  create(userId: string, values: NewSavedAddressDto): Promise<SavedAddressDto> {
    return this.unitOfWork.run(async () => {
      await this.usersService.lockOpen(userId);
      if ((await this.addressesRepository.allOf(userId)).length >= MAX_ADDRESSES) throw new TooManyAddresses();
      return this.save(userId, values);
    });
  }

  replace(
    userId: string,
    id: string,
    values: NewSavedAddressDto,
    expected: ExpectedVersions,
  ): Promise<SavedAddressDto> {
    return this.unitOfWork.run(async () => this.save(userId, values, await this.lock(userId, id, expected)));
  }

  delete(userId: string, id: string, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      await this.lock(userId, id, expected);
      await this.addressesRepository.delete({ id });
    });
  }

  @Subscribe('addresses.forget-owner', UserClosed)
  forget({ data }: DomainEvent): Promise<void> {
    return this.addressesRepository.delete({ userId: data.id });
  }

  private async lock(userId: string, id: string, expected: ExpectedVersions): Promise<SavedAddress> {
    await this.usersService.lockOpen(userId);
    const saved = found(await this.addressesRepository.find(userId, id), 'address');
    assertVersion(saved, expected);
    return saved;
  }

  private async save(userId: string, values: NewSavedAddressDto, saved?: SavedAddress): Promise<SavedAddressDto> {
    const { defaultShipping = false, defaultBilling = false, ...address } = values;
    for (const other of await this.addressesRepository.allOf(userId)) {
      const lost = {
        ...(defaultShipping && other.defaultShipping && { defaultShipping: false }),
        ...(defaultBilling && other.defaultBilling && { defaultBilling: false }),
      };
      if (other.id !== saved?.id && Object.keys(lost).length > 0) await this.addressesRepository.save(lost, other);
    }
    return toDto(await this.addressesRepository.save({ userId, address, defaultShipping, defaultBilling }, saved));
  }
}

function toDto({
  id,
  address,
  defaultShipping,
  defaultBilling,
  version,
  createdAt,
  updatedAt,
}: SavedAddress): SavedAddressDto {
  return Object.assign({ id }, address, { defaultShipping, defaultBilling, version, createdAt, updatedAt });
}

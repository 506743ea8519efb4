import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Repository } from 'typeorm';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { SavedAddressQuery } from './addresses.dto.js';
import { SavedAddress } from './saved-address.entity.js';

@Injectable()
export class AddressesRepository {
  constructor(
    @InjectRepository(SavedAddress) private readonly savedAddressRepository: Repository<SavedAddress>,
    private readonly pager: Pager,
  ) {}

  find(userId: string, id: string): Promise<SavedAddress | null> {
    return this.savedAddressRepository.findOneBy({ userId, id });
  }

  allOf(userId: string): Promise<SavedAddress[]> {
    return this.savedAddressRepository.find({ where: { userId }, order: { createdAt: 'ASC' } });
  }

  list(userId: string, query: SavedAddressQuery): Promise<Page<SavedAddress>> {
    const own = this.savedAddressRepository.createQueryBuilder('a').where({ userId });
    return this.pager.page(own, query, { createdAt: 'a.created_at' });
  }

  /** Inserts a row, or applies `changes` to the one given. */
  save(changes: Partial<SavedAddress>, row = this.savedAddressRepository.create()): Promise<SavedAddress> {
    return this.savedAddressRepository.save(Object.assign(row, changes));
  }

  async delete(where: { id: string } | { userId: string }): Promise<void> {
    await this.savedAddressRepository.delete(where);
  }
}

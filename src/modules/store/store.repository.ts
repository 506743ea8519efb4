import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { DataSource, type Repository } from 'typeorm';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import { isMigrated } from '#core/database/migrate.js';
import { Store } from './store.entity.js';

@Injectable()
export class StoreRepository {
  constructor(
    @InjectRepository(Store) private readonly storeRepository: Repository<Store>,
    private readonly dataSource: DataSource,
  ) {}

  isMigrated(): Promise<boolean> {
    return isMigrated(this.dataSource);
  }

  get(): Promise<Store> {
    return this.storeRepository.findOneByOrFail({});
  }

  getForEdit(): Promise<Store> {
    return this.storeRepository.findOneOrFail({ where: {}, lock: FOR_EDIT });
  }

  async findLogo(): Promise<Buffer | null> {
    return (await this.storeRepository.findOneOrFail({ where: {}, select: { id: true, logo: true } })).logo;
  }

  async update({ id }: Store, changes: Pick<Store, 'settings'> & { logo?: Buffer | null }): Promise<Store> {
    await this.storeRepository.update(id, changes);
    return this.get();
  }
}

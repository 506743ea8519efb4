import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { In, type Repository } from 'typeorm';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { onConstraint } from '#core/database/sql-errors.js';
import { RoleNameTaken } from '../users.errors.js';
import { StaffRoleQuery } from './roles.dto.js';
import { StaffRole } from './staff-role.entity.js';

@Injectable()
export class RolesRepository {
  constructor(
    @InjectRepository(StaffRole) private readonly staffRoleRepository: Repository<StaffRole>,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<StaffRole | null> {
    return this.staffRoleRepository.findOneBy({ id });
  }

  async findAll(ids: string[]): Promise<StaffRole[]> {
    return ids.length === 0 ? [] : this.staffRoleRepository.findBy({ id: In(ids) });
  }

  list(query: StaffRoleQuery): Promise<Page<StaffRole>> {
    return this.pager.page(this.staffRoleRepository.createQueryBuilder('r'), query, {
      name: { key: 'r.name', type: 'text' },
      createdAt: 'r.created_at',
    });
  }

  /** Inserts a row, or applies `changes` to the one given. */
  save(changes: Partial<StaffRole>, row = this.staffRoleRepository.create()): Promise<StaffRole> {
    return this.staffRoleRepository
      .save(this.staffRoleRepository.merge(row, changes))
      .catch(onConstraint({ staff_roles_name_key: () => RoleNameTaken.at('name') }));
  }

  async delete(id: string): Promise<void> {
    await this.staffRoleRepository.delete({ id });
  }
}

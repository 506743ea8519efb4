import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { ArrayContains, In, Not, Repository } from 'typeorm';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { fault, invalid } from '#core/common/common.errors.js';
import { Database } from '#core/database/database.js';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { onConstraint } from '#core/database/sql-errors.js';
import { containing, sql } from '#core/database/sql.js';
import { User } from './user.entity.js';
import type { UserQuery } from './users.dto.js';
import { EmailTaken, UsernameTaken } from './users.errors.js';

@Injectable()
export class UsersRepository {
  constructor(
    @InjectRepository(User) private readonly userRepository: Repository<User>,
    private readonly database: Database,
    private readonly responseCache: ResponseCache,
    private readonly pager: Pager,
  ) {}

  find(where: { id: string } | { email: string } | { username: string }): Promise<User | null> {
    return this.userRepository.findOneBy(where);
  }

  findAll(ids: string[]): Promise<User[]> {
    return this.userRepository.findBy({ id: In(ids) });
  }

  async findOpenAccountEmail(id: string): Promise<string | undefined> {
    const open = sql`SELECT email FROM users WHERE id = ${id} AND closed_at IS NULL`;
    return (await this.database.first<Pick<User, 'email'>>(open))?.email;
  }

  findForEdit(id: string): Promise<User | null> {
    return this.userRepository.findOne({ where: { id }, lock: FOR_EDIT });
  }

  findHoldersForEdit(roleId: string): Promise<User[]> {
    return this.userRepository.find({
      where: { roleIds: ArrayContains([roleId]) },
      order: { id: 'ASC' },
      lock: FOR_EDIT,
    });
  }

  list(query: UserQuery): Promise<Page<User>> {
    const { q, role, roleId, active } = query;
    const users = this.userRepository.createQueryBuilder('u');
    if (q !== undefined)
      users.andWhere('(u.email ILIKE :q OR u.name ILIKE :q OR u.username ILIKE :q)', { q: containing(q) });
    if (role !== undefined) users.andWhere(':role = ANY (u.roles)', { role });
    if (roleId !== undefined) users.andWhere(':roleId = ANY (u.role_ids)', { roleId });
    if (active !== undefined) users.andWhere('u.active = :active', { active });
    return this.pager.page(users, query, { createdAt: 'u.created_at' });
  }

  /** Inserts a user, or applies `changes` to the one given. */
  save(changes: Partial<User>, user = this.userRepository.create()): Promise<User> {
    if (changes.email !== undefined) this.responseCache.invalidate(TAGS.addresses);
    return this.userRepository.save(this.userRepository.merge(user, changes)).catch(
      onConstraint({
        users_email_key: () => EmailTaken.at('email'),
        users_username_key: () => UsernameTaken.at('username'),
        users_customer_group_id_fkey: () => invalid(fault('customerGroupId', 'not_found', 'names no customer group')),
      }),
    );
  }

  /** In SQL, so that a sign-in does not count as an edit and raise the version. */
  async recordSignIn(id: string): Promise<void> {
    await this.database.rows(sql`UPDATE users SET last_sign_in_at = now() WHERE id = ${id}`);
  }

  /** Serializes changes to roles and to who holds them. Take it before any user's row lock, to avoid deadlocks. */
  lockRights(): Promise<void> {
    return this.database.lock('admins');
  }

  hasActiveAdmin(besides?: string): Promise<boolean> {
    return this.userRepository.existsBy({
      roles: ArrayContains(['admin']),
      active: true,
      ...(besides && { id: Not(besides) }),
    });
  }
}

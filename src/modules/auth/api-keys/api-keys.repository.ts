import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import type { Caller } from '#core/access/caller.js';
import { Database } from '#core/database/database.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { sql } from '#core/database/sql.js';
import { CALLER_COLUMNS } from '../caller-columns.js';
import { ApiKey } from './api-key.entity.js';
import type { ApiKeyQuery } from './api-keys.dto.js';

@Injectable()
export class ApiKeysRepository {
  constructor(
    @InjectRepository(ApiKey) private readonly apiKeyRepository: Repository<ApiKey>,
    private readonly database: Database,
    private readonly pager: Pager,
  ) {}

  /** Also updates `last_used_at`, at most once a minute, so that a busy key's requests do not wait for its row lock. */
  findCaller(hash: Buffer): Promise<(Caller & { key: Pick<ApiKey, 'roles' | 'permissions'> }) | undefined> {
    return this.database.first(sql`
      WITH caller AS (
        SELECT ${CALLER_COLUMNS}, NULL AS "sessionId", k.id AS "apiKeyId",
          json_build_object('roles', k.roles, 'permissions', k.permissions) AS key
        FROM api_keys k JOIN users u ON u.id = k.user_id
        WHERE k.hash = ${hash} AND coalesce(k.expires_at > now(), true) AND u.active
      ),
      used AS (
        UPDATE api_keys SET last_used_at = now()
        WHERE id = (SELECT "apiKeyId" FROM caller) AND coalesce(last_used_at < now() - interval '1 minute', true)
      )
      SELECT * FROM caller`);
  }

  find(userId: string, id: string): Promise<ApiKey | null> {
    return this.apiKeyRepository.findOneBy({ userId, id });
  }

  allOf(userId: string): Promise<ApiKey[]> {
    return this.apiKeyRepository.findBy({ userId });
  }

  list(userId: string, query: ApiKeyQuery): Promise<Page<ApiKey>> {
    const own = this.apiKeyRepository.createQueryBuilder('k').where({ userId });
    return this.pager.page(own, query, { createdAt: 'k.created_at' });
  }

  insert(key: Omit<ApiKey, 'id' | 'createdAt'>): Promise<ApiKey> {
    return this.apiKeyRepository.save(this.apiKeyRepository.create(key));
  }

  async delete(id: string): Promise<boolean> {
    return (await this.apiKeyRepository.delete({ id })).affected === 1;
  }
}

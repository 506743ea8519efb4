import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Not, Repository } from 'typeorm';
import type { Caller } from '#core/access/caller.js';
import { Database } from '#core/database/database.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { sql } from '#core/database/sql.js';
import { CALLER_COLUMNS } from '../caller-columns.js';
import { RefreshToken } from './refresh-token.entity.js';
import { Session } from './session.entity.js';
import type { SessionQuery } from './sessions.dto.js';

@Injectable()
export class SessionsRepository {
  constructor(
    @InjectRepository(Session) private readonly sessionRepository: Repository<Session>,
    @InjectRepository(RefreshToken) private readonly refreshTokenRepository: Repository<RefreshToken>,
    private readonly database: Database,
    private readonly pager: Pager,
  ) {}

  /** Runs at every signed-in request, so it reads the user and their permissions in the same statement. */
  findCaller(sessionId: string): Promise<(Caller & { isStaffWithoutSecondFactor: boolean }) | undefined> {
    return this.database.first(sql`
      SELECT ${CALLER_COLUMNS}, s.id AS "sessionId", NULL AS "apiKeyId",
        CASE WHEN u.roles = '{user}' AND u.role_ids = '{}' THEN false
          ELSE NOT EXISTS (SELECT FROM second_factors WHERE user_id = u.id AND enabled) END AS "isStaffWithoutSecondFactor"
      FROM sessions s JOIN users u ON u.id = s.user_id
      WHERE s.id = ${sessionId} AND s.expires_at > now() AND s.epoch = u.sign_in_epoch AND u.active`);
  }

  find(id: string): Promise<Session | null> {
    return this.sessionRepository.findOneBy({ id });
  }

  allOf(userId: string): Promise<Session[]> {
    return this.sessionRepository.find({ where: { userId }, order: { createdAt: 'ASC' } });
  }

  list(userId: string, epoch: number, query: SessionQuery): Promise<Page<Session>> {
    const live = this.sessionRepository
      .createQueryBuilder('s')
      .where({ userId, epoch })
      .andWhere('s.expires_at > now()');
    return this.pager.page(live, query, { createdAt: 's.created_at' });
  }

  async create(session: Omit<Session, 'id' | 'createdAt'>): Promise<string> {
    return (await this.sessionRepository.save(this.sessionRepository.create(session))).id;
  }

  async addToken(token: Omit<RefreshToken, 'usedAt'>): Promise<void> {
    await this.refreshTokenRepository.insert(token);
  }

  async extend(id: string, expiresAt: Date): Promise<void> {
    await this.sessionRepository.update({ id }, { expiresAt });
  }

  /** Marks an unexpired token as used. It locks the sign-in first, as a logout does, so the two cannot deadlock. */
  useToken(hash: Buffer): Promise<{ sessionId: string; secondsSinceFirstUse: number } | undefined> {
    return this.database.first(sql`
      WITH session AS (
        SELECT id FROM sessions WHERE id = (SELECT session_id FROM refresh_tokens WHERE hash = ${hash}) FOR UPDATE
      )
      UPDATE refresh_tokens SET used_at = coalesce(used_at, now())
      WHERE hash = ${hash} AND expires_at > now() AND session_id = (SELECT id FROM session)
      RETURNING session_id AS "sessionId", extract(epoch FROM now() - used_at)::float8 AS "secondsSinceFirstUse"`);
  }

  async delete(where: { userId: string; id?: string }): Promise<boolean> {
    return (await this.sessionRepository.delete(where)).affected !== 0;
  }

  async deleteOthers(userId: string, id: string): Promise<void> {
    await this.sessionRepository.delete({ userId, id: Not(id) });
  }

  async purge(): Promise<void> {
    await this.database.purge('sessions', sql`expires_at < now()`);
    await this.database.purge('refresh_tokens', sql`expires_at < now()`);
  }
}

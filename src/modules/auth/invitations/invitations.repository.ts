import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { MoreThan, type Repository } from 'typeorm';
import { Database } from '#core/database/database.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { sql } from '#core/database/sql.js';
import { Invitation } from './invitation.entity.js';
import { InvitationQuery } from './invitations.dto.js';

@Injectable()
export class InvitationsRepository {
  constructor(
    @InjectRepository(Invitation) private readonly invitationRepository: Repository<Invitation>,
    private readonly database: Database,
    private readonly pager: Pager,
  ) {}

  findLive(id: string): Promise<Invitation | null> {
    return this.invitationRepository.findOneBy({ id, expiresAt: MoreThan(new Date()) });
  }

  findByEmail(email: string): Promise<Invitation | null> {
    return this.invitationRepository.findOneBy({ email });
  }

  list(query: InvitationQuery): Promise<Page<Invitation>> {
    const live = this.invitationRepository.createQueryBuilder('i').where('i.expires_at > now()');
    return this.pager.page(live, query, { createdAt: 'i.created_at' });
  }

  insert(invitation: Omit<Invitation, 'id' | 'createdAt'>): Promise<Invitation> {
    return this.invitationRepository.save(this.invitationRepository.create(invitation));
  }

  async delete(id: string): Promise<void> {
    await this.invitationRepository.delete({ id });
  }

  purge(): Promise<void> {
    return this.database.purge('invitations', sql`expires_at < now()`);
  }
}

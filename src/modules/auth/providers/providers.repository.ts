import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { IsNull, MoreThan, Repository } from 'typeorm';
import { Database } from '#core/database/database.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { onConstraint } from '#core/database/sql-errors.js';
import { sql } from '#core/database/sql.js';
import { ProviderTaken } from '../auth.errors.js';
import { Identity } from './identity.entity.js';
import type { Profile } from './profile.js';
import { ProviderFlow } from './provider-flow.entity.js';
import type { IdentityQuery } from './providers.dto.js';

@Injectable()
export class ProvidersRepository {
  constructor(
    @InjectRepository(ProviderFlow) private readonly providerFlowRepository: Repository<ProviderFlow>,
    @InjectRepository(Identity) private readonly identityRepository: Repository<Identity>,
    private readonly database: Database,
    private readonly pager: Pager,
  ) {}

  async insertFlow(flow: Omit<ProviderFlow, 'ticketHash' | 'profile'>): Promise<void> {
    await this.providerFlowRepository.insert(flow);
  }

  findFlow(where: { stateHash: Buffer } | { ticketHash: Buffer; verifierHash: Buffer }): Promise<ProviderFlow | null> {
    return this.providerFlowRepository.findOneBy({ ...where, expiresAt: MoreThan(new Date()) });
  }

  async completeFlow(stateHash: Buffer, ticketHash: Buffer, profile: Profile): Promise<void> {
    await this.providerFlowRepository.update({ stateHash, ticketHash: IsNull() }, { ticketHash, profile });
  }

  async deleteFlow(stateHash: Buffer): Promise<boolean> {
    return (await this.providerFlowRepository.delete({ stateHash })).affected === 1;
  }

  purgeFlows(): Promise<void> {
    return this.database.purge('provider_flows', sql`expires_at < now()`);
  }

  findIdentity({ issuer, subject }: Profile): Promise<Identity | null> {
    return this.identityRepository.findOneBy({ issuer, subject });
  }

  findIdentities(where: { userId: string; id?: string }): Promise<Identity[]> {
    return this.identityRepository.findBy(where);
  }

  listIdentities(userId: string, query: IdentityQuery): Promise<Page<Identity>> {
    const own = this.identityRepository.createQueryBuilder('i').where({ userId });
    return this.pager.page(own, query, { createdAt: 'i.created_at' });
  }

  insertIdentity(identity: Omit<Identity, 'id' | 'createdAt'>): Promise<Identity> {
    return this.identityRepository
      .save(this.identityRepository.create(identity))
      .catch(onConstraint({ identities_issuer_subject_key: () => new ProviderTaken() }));
  }

  async deleteIdentity(id: string): Promise<void> {
    await this.identityRepository.delete({ id });
  }
}

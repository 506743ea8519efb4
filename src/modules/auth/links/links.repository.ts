import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { MoreThan, Repository } from 'typeorm';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';
import { Link, type LinkPurpose } from './link.entity.js';

@Injectable()
export class LinksRepository {
  constructor(
    @InjectRepository(Link) private readonly linkRepository: Repository<Link>,
    private readonly database: Database,
  ) {}

  findLive(hash: Buffer, purpose: LinkPurpose): Promise<Link | null> {
    return this.linkRepository.findOneBy({ hash, purpose, expiresAt: MoreThan(new Date()) });
  }

  async insert(link: Link): Promise<void> {
    await this.linkRepository.insert(link);
  }

  /** Deletes a link, and all others for the same user, purpose and address. Returns false if it was already used. */
  async use({ hash, userId, purpose, email }: Link): Promise<boolean> {
    const { affected } = await this.linkRepository.delete({ hash });
    await this.linkRepository.delete({ userId, purpose, email });
    return affected === 1;
  }

  async deleteAll(userId: string): Promise<void> {
    await this.linkRepository.delete({ userId });
  }

  purge(): Promise<void> {
    return this.database.purge('account_links', sql`expires_at < now()`);
  }
}

import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Repository } from 'typeorm';
import type { IdOrSlug } from '#core/common/slug.js';
import { OldSlug, type SluggedKind } from './old-slug.entity.js';

/** Keeps links working after a slug has changed. A slug that is in use goes before an old one. */
@Injectable()
export class OldSlugs {
  constructor(@InjectRepository(OldSlug) private readonly oldSlugRepository: Repository<OldSlug>) {}

  /** Calls `find`. If that finds nothing under a slug, calls it again with the id of whatever had the slug last. */
  async find<Found>(kind: SluggedKind, where: IdOrSlug, find: (where: IdOrSlug) => Promise<Found>): Promise<Found> {
    const current = await find(where);
    if (current || 'id' in where) return current;
    const old = await this.oldSlugRepository.findOneBy({ kind, slug: where.slug });
    return old ? find({ id: old.ownerId }) : current;
  }

  /** Keeps the owner's slug, if `changes` give it another. */
  async keep(kind: SluggedKind, { id, slug }: { id: string; slug: string }, changes: { slug?: string }): Promise<void> {
    if (changes.slug === undefined || changes.slug === slug) return;
    await this.oldSlugRepository.upsert({ kind, slug, ownerId: id }, ['kind', 'slug']);
  }

  async deleteOf(ownerId: string): Promise<void> {
    await this.oldSlugRepository.delete({ ownerId });
  }
}

import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { IsNull, Repository } from 'typeorm';
import type { Origin } from '#core/access/request-context.js';
import { Database } from '#core/database/database.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { sql } from '#core/database/sql.js';
import type { ImageFetchItem } from './image-fetch-item.entity.js';
import { ImageFetch } from './image-fetch.entity.js';
import type { ImageFetchFailureDto, ImageFetchQuery } from './image-fetches.dto.js';

export type DueImage = Pick<ImageFetchItem, 'fetchId' | 'imageId' | 'productId' | 'url' | 'tries'>;

@Injectable()
export class ImageFetchesRepository {
  constructor(
    @InjectRepository(ImageFetch) private readonly imageFetchRepository: Repository<ImageFetch>,
    private readonly database: Database,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<ImageFetch | null> {
    return this.imageFetchRepository.findOneBy({ id });
  }

  /** The lock lets only one run at a time. */
  async lockAndFindRunning(): Promise<ImageFetch | null> {
    await this.database.lock('image fetches');
    return this.imageFetchRepository.findOneBy({ finishedAt: IsNull() });
  }

  list(query: ImageFetchQuery): Promise<Page<ImageFetch>> {
    return this.pager.page(this.imageFetchRepository.createQueryBuilder('f'), query, { createdAt: 'f.created_at' });
  }

  /** Notes every picture that is only an address. */
  async insert(origin: Origin): Promise<string> {
    const { id } = await this.imageFetchRepository.save({ origin });
    await this.database.unprepared(sql`
      WITH added AS (
        INSERT INTO image_fetch_items (fetch_id, image_id, product_id, url, due_at)
        SELECT ${id}::uuid, (image ->> 'id')::uuid, p.id, image ->> 'url', now()
        FROM products p, json_array_elements(p.images) image WHERE image ->> 'url' IS NOT NULL RETURNING 1
      )
      UPDATE image_fetches SET total = (SELECT count(*) FROM added) WHERE id = ${id}`);
    return id;
  }

  failuresOf(id: string): Promise<ImageFetchFailureDto[]> {
    return this.database.rows(sql`
      SELECT product_id AS "productId", url, reason, tries FROM image_fetch_items
      WHERE fetch_id = ${id} AND due_at IS NULL ORDER BY url, image_id LIMIT 1000`);
  }

  /** Counts a try for each before it begins, so that a picture which kills its worker is given up too. */
  claimDue(id: string, limit: number): Promise<DueImage[]> {
    return this.database.rows(sql`
      UPDATE image_fetch_items SET tries = tries + 1 WHERE fetch_id = ${id} AND image_id = ANY (ARRAY(
        SELECT image_id FROM image_fetch_items WHERE fetch_id = ${id} AND due_at <= now() ORDER BY due_at LIMIT ${limit}
      ))
      RETURNING fetch_id AS "fetchId", image_id AS "imageId", product_id AS "productId", url, tries`);
  }

  async markFetched({ fetchId, imageId }: DueImage): Promise<void> {
    await this.database.rows(sql`
      WITH done AS (DELETE FROM image_fetch_items WHERE fetch_id = ${fetchId} AND image_id = ${imageId} AND due_at IS NOT NULL RETURNING 1)
      UPDATE image_fetches SET fetched = fetched + (SELECT count(*) FROM done) WHERE id = ${fetchId}`);
  }

  /** Without `retrySeconds` it is given up. */
  async markFailed({ fetchId, imageId }: DueImage, reason: string, retrySeconds: number | undefined): Promise<void> {
    await this.database.rows(sql`
      WITH tried AS (
        UPDATE image_fetch_items SET reason = ${reason}, due_at = now() + ${retrySeconds ?? null}::int * interval '1 second'
        WHERE fetch_id = ${fetchId} AND image_id = ${imageId} AND due_at IS NOT NULL RETURNING due_at
      )
      UPDATE image_fetches SET failed = failed + (SELECT count(*) FROM tried WHERE due_at IS NULL) WHERE id = ${fetchId}`);
  }

  /** Null when none is left to try. */
  async nextDue(id: string): Promise<Date | null> {
    const next = sql`SELECT min(due_at) AS "dueAt" FROM image_fetch_items WHERE fetch_id = ${id}`;
    return (await this.database.one<{ dueAt: Date | null }>(next)).dueAt;
  }

  /** False when it had ended before. */
  async finish(id: string): Promise<boolean> {
    return (
      (await this.imageFetchRepository.update({ id, finishedAt: IsNull() }, { finishedAt: new Date() })).affected === 1
    );
  }

  purge(): Promise<void> {
    return this.database.purge('image_fetches', sql`created_at < now() - interval '30 days'`);
  }
}

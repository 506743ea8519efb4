import { Column, Entity } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';

export const PAGE_STATUSES = ['draft', 'published'] as const;
export type PageStatus = (typeof PAGE_STATUSES)[number];

export const PAGE_PURPOSES = ['home', 'terms', 'privacy', 'imprint', 'shipping', 'withdrawal'] as const;
export type PagePurpose = (typeof PAGE_PURPOSES)[number];

@Entity('pages')
export class ContentPage extends Editable {
  @Column({ type: 'text', unique: true, collation: 'C' })
  slug!: string;

  @Column('text')
  title!: string;

  @Column('text')
  body!: string;

  /** Made from `body` at each write. */
  @Column('text')
  bodyHtml!: string;

  @Column('text')
  status!: PageStatus;

  @Column({ type: 'text', nullable: true, unique: true })
  purpose!: PagePurpose | null;
}

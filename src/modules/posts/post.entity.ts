import { Column, Entity, Index, JoinColumn, ManyToOne, type Relation } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';
import { User } from '#modules/users/user.entity.js';

export const POST_STATUSES = ['draft', 'published'] as const;
export type PostStatus = (typeof POST_STATUSES)[number];

@Entity('posts')
// TypeORM cannot describe these indexes, so only the migration defines them.
@Index('posts_newest_idx', { synchronize: false })
@Index('posts_tags_idx', { synchronize: false })
@Index('posts_search_idx', { synchronize: false })
export class Post extends Editable {
  @Column({ type: 'text', unique: true, collation: 'C' })
  slug!: string;

  @Index()
  @Column('uuid')
  authorId!: string;

  @ManyToOne(() => User, { onDelete: 'RESTRICT', nullable: false })
  @JoinColumn({ name: 'author_id' })
  author!: Relation<User>;

  @Column('text')
  title!: string;

  @Column('text')
  body!: string;

  @Column('text', { array: true })
  tags!: string[];

  @Column('text')
  status!: PostStatus;

  /** When it was first published. */
  @Column('timestamptz', { nullable: true })
  publishedAt!: Date | null;

  // These two are made from the others at each write.

  @Column('text')
  bodyHtml!: string;

  @Column('tsvector', { select: false })
  search!: string;
}

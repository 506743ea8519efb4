import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

export type SluggedKind = 'product' | 'category' | 'post' | 'page';

@Entity('old_slugs')
export class OldSlug {
  @PrimaryColumn('text')
  kind!: SluggedKind;

  @PrimaryColumn({ type: 'text', collation: 'C' })
  slug!: string;

  @Index()
  @Column('uuid')
  ownerId!: string;
}

import { Column, Entity, Index, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';

/** A word that some product has or had, drafts included. It only says what to look for, and is never shown. */
@Entity('search_words')
// TypeORM cannot describe this index, so only the migration defines it.
@Index('search_words_trigrams_idx', { synchronize: false })
export class SearchWord {
  @PrimaryColumn({ type: 'text', collation: 'C' })
  word!: string;

  /** Lets a word be here twice. Were it unique, an edit would wait for a running import that brings the same word. */
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('tsvector')
  trigrams!: string;
}

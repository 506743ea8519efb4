import { CreateDateColumn, Entity, PrimaryColumn } from 'typeorm';

/** Something that happens once in a store's life, such as its first start. */
@Entity('milestones')
export class Milestone {
  @PrimaryColumn('text')
  name!: string;

  @CreateDateColumn({ type: 'timestamptz' })
  reachedAt!: Date;
}

import { Column, Entity, PrimaryColumn } from 'typeorm';

export type DemoKind = 'category' | 'product' | 'order';

/** Marks a row that the demo store added. */
@Entity('demo_records')
export class DemoRecord {
  @PrimaryColumn('uuid')
  id!: string;

  @Column('text')
  kind!: DemoKind;

  /** The name that it was added under. With another, the shopkeeper has made it their own. */
  @Column('text', { nullable: true })
  name!: string | null;
}

import { Column, Entity } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';

@Entity('categories')
export class Category extends Editable {
  @Column({ type: 'text', unique: true, collation: 'C' })
  slug!: string;

  @Column('text')
  name!: string;

  @Column('text', { default: '' })
  description!: string;
}

import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';
import { User } from '#modules/users/user.entity.js';

@Entity('tasks')
@Index(['ownerId', 'createdAt', 'id'])
export class Task extends Editable {
  @Column('uuid')
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  ownerId!: string;

  @Column('text')
  title!: string;

  @Column('text', { nullable: true })
  description!: string | null;

  @Column('boolean')
  done!: boolean;

  @Column('date', { nullable: true })
  dueDate!: string | null;
}

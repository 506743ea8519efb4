import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/**
 * An account, or a guest's address, whose figures must be worked out again. Triggers on `orders` and `users` add a row
 * for each change. They only ever insert, so two orders of one buyer never wait for each other here.
 */
@Entity('stale_customers')
export class StaleCustomer {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('uuid', { nullable: true })
  userId!: string | null;

  @Column('text', { nullable: true })
  email!: string | null;
}

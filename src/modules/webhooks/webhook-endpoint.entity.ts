import { Column, Entity } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';

@Entity('webhook_endpoints')
export class WebhookEndpoint extends Editable {
  @Column('text')
  url!: string;

  @Column('text', { array: true })
  events!: string[];

  @Column('boolean', { default: true })
  active!: boolean;

  /** Encrypted, as is the next. */
  @Column('bytea')
  secret!: Buffer;

  /** Signs too, for a day after `rotatedAt`. */
  @Column('bytea', { nullable: true })
  previousSecret!: Buffer | null;

  @Column('timestamptz', { nullable: true })
  rotatedAt!: Date | null;
}

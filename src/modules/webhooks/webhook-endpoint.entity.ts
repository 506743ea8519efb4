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

  /** Encrypted with the Keyring, like `previousSecret`. */
  @Column('bytea')
  secret!: Buffer;

  /** Deliveries are also signed with this, for a day after `rotatedAt`. */
  @Column('bytea', { nullable: true })
  previousSecret!: Buffer | null;

  @Column('timestamptz', { nullable: true })
  rotatedAt!: Date | null;
}

import { Column, CreateDateColumn, Entity, ForeignKey, Index, PrimaryGeneratedColumn, Unique } from 'typeorm';
import { WebhookEndpoint } from './webhook-endpoint.entity.js';
import type { WebhookAttemptDto, DeliveryStatus } from './webhooks.dto.js';

/** One event for one endpoint. */
@Entity('webhook_deliveries')
@Unique(['eventId', 'endpointId'])
@Index(['endpointId', 'createdAt', 'id'])
export class WebhookDelivery {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('uuid')
  @ForeignKey(() => WebhookEndpoint, { onDelete: 'CASCADE' })
  endpointId!: string;

  @Column('uuid')
  eventId!: string;

  @Column('text')
  type!: string;

  @Column('text')
  body!: string;

  @Column('text', { default: 'pending' })
  status!: DeliveryStatus;

  /**
   * Incremented when an attempt starts and when it ends. A job carries the value that it expects, so a stale one does
   * nothing.
   */
  @Column('integer', { default: 0 })
  turn!: number;

  @Column('jsonb', { default: [] })
  attempts!: WebhookAttemptDto[];

  @Column('timestamptz', { nullable: true })
  nextTryAt!: Date | null;

  @CreateDateColumn({ type: 'timestamptz' })
  createdAt!: Date;
}

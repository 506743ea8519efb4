import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Changes } from '#core/messaging/events/event.js';

/** A trigger refuses every UPDATE, DELETE and TRUNCATE. */
@Entity('audit_entries')
@Index(['at', 'id'])
@Index(['actorId', 'at', 'id'])
@Index(['targetId', 'at', 'id'])
export class AuditEntry {
  /** The event's id, so that a second delivery adds nothing. */
  @PrimaryColumn('uuid')
  id!: string;

  @Column('timestamptz')
  at!: Date;

  @Column('text')
  action!: string;

  @Column('uuid', { nullable: true })
  actorId!: string | null;

  @Column('uuid', { nullable: true })
  apiKeyId!: string | null;

  @Column('uuid', { nullable: true })
  targetId!: string | null;

  @Column('json')
  changes!: Changes;

  @Column('json')
  details!: Record<string, unknown>;

  @Index()
  @Column('text', { nullable: true })
  requestId!: string | null;
}

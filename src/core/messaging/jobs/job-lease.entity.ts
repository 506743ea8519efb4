import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A worker's heartbeat. The jobs that are locked by a worker without a current lease are released. */
@Entity('job_leases')
export class JobLease {
  @PrimaryColumn('text')
  workerId!: string;

  @Column('timestamptz')
  expiresAt!: Date;
}

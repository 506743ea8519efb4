import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A worker's sign of life. Jobs that are locked by a worker without one are released. */
@Entity('job_leases')
export class JobLease {
  @PrimaryColumn('text')
  workerId!: string;

  @Column('timestamptz')
  expiresAt!: Date;
}

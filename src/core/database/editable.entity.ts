import { CreateDateColumn, PrimaryGeneratedColumn, UpdateDateColumn, VersionColumn } from 'typeorm';
import { PreconditionFailed } from '#core/common/common.errors.js';

/** The columns of everything that people edit. TypeORM raises `version` with each save that changes something. */
export abstract class Editable {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @VersionColumn({ default: 1 })
  version!: number;

  // The clock's time, not the transaction's, so that rows made in one unit of work keep their order.
  @CreateDateColumn({ type: 'timestamptz', default: () => 'clock_timestamp()' })
  createdAt!: Date;

  @UpdateDateColumn({ type: 'timestamptz', default: () => 'clock_timestamp()' })
  updatedAt!: Date;
}

/** The versions that an edit was based on; `undefined` when it applies to any. */
export type ExpectedVersions = number[] | undefined;

/** Throws 412 if the row was edited since the caller read it. Lock the row first. */
export function assertVersion(row: { version: number }, expected: ExpectedVersions): void {
  if (expected && !expected.includes(row.version)) throw new PreconditionFailed();
}

/** The `lock` option for a row that is about to be edited. It does not block inserts that reference the row. */
export const FOR_EDIT = { mode: 'for_no_key_update' } as const;

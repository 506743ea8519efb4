import { Injectable } from '@nestjs/common';
import { Database } from '#core/database/database.js';

/** A backup holds this lock from before its snapshot until it has read the last upload. */
export const BACKUP_LOCK = 'backup';

@Injectable()
export class BackupMonitor {
  constructor(private readonly database: Database) {}

  isRunning(): Promise<boolean> {
    return this.database.isLocked(BACKUP_LOCK);
  }
}

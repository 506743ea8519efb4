import { createSecretKey, hkdfSync, type KeyObject } from 'node:crypto';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { secretFile } from './secret-file.js';
import { Settings } from './settings.js';

/** Derives a separate key for each purpose from SECRET_KEY. */
@Injectable()
export class Keyring {
  private readonly secret: string;

  constructor(settings: Settings) {
    this.secret = settings.SECRET_KEY ?? secretFile(join(settings.DATA_DIR, 'secret-key'));
  }

  key(purpose: string): KeyObject {
    return createSecretKey(Buffer.from(hkdfSync('sha256', this.secret, 'tillhouse', purpose, 32)));
  }
}

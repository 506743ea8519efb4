import { Injectable } from '@nestjs/common';
import { ApiKeysService } from './api-keys/api-keys.service.js';
import { LinksRepository } from './links/links.repository.js';
import { IdentitiesService } from './providers/identities.service.js';
import { SecondFactorRepository } from './second-factor/second-factor.repository.js';
import { SessionsService } from './sessions/sessions.service.js';

@Injectable()
export class RevocationService {
  constructor(
    private readonly sessions: SessionsService,
    private readonly keys: ApiKeysService,
    private readonly identities: IdentitiesService,
    private readonly factors: SecondFactorRepository,
    private readonly links: LinksRepository,
  ) {}

  /** Ends every way into an account but its password. Call it with the user locked. */
  async revokeAll(userId: string): Promise<void> {
    await this.sessions.endAll(userId);
    await this.keys.revokeAll(userId);
    await this.identities.unlinkAll(userId);
    await this.factors.delete(userId);
    await this.links.deleteAll(userId);
  }
}

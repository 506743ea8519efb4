import { Injectable } from '@nestjs/common';
import { ApiKeysService } from './api-keys/api-keys.service.js';
import { LinksRepository } from './links/links.repository.js';
import { IdentitiesService } from './providers/identities.service.js';
import { SecondFactorRepository } from './second-factor/second-factor.repository.js';
import { SessionsService } from './sessions/sessions.service.js';

@Injectable()
export class RevocationService {
  constructor(
    private readonly sessionsService: SessionsService,
    private readonly apiKeysService: ApiKeysService,
    private readonly identitiesService: IdentitiesService,
    private readonly secondFactorRepository: SecondFactorRepository,
    private readonly linksRepository: LinksRepository,
  ) {}

  /** Revokes a user's sessions, API keys, linked providers, second factor and mailed links. Lock the user first. */
  async revokeAll(userId: string): Promise<void> {
    await this.sessionsService.endAll(userId);
    await this.revokeKeysAndProviders(userId);
    await this.secondFactorRepository.delete(userId);
    await this.linksRepository.deleteAll(userId);
  }

  async revokeKeysAndProviders(userId: string): Promise<void> {
    await this.apiKeysService.revokeAll(userId);
    await this.identitiesService.unlinkAll(userId);
  }

  /** Whether there is a way into the account that a new password does not end. */
  async hasKeysOrProviders(userId: string): Promise<boolean> {
    return (await this.apiKeysService.allOf(userId)).length + (await this.identitiesService.allOf(userId)).length > 0;
  }
}

import { Injectable } from '@nestjs/common';
import {
  type Caller,
  hasPermission,
  hasRole,
  holdsAll,
  type Rights,
  ROLES,
  type SignedIn,
} from '#core/access/caller.js';
import { API_KEY_PREFIX } from '#core/access/sign-in-checker.js';
import { fault, Forbidden, found, invalid } from '#core/common/common.errors.js';
import { hashToken, newToken } from '#core/common/tokens.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { valuesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { CredentialsService } from '#modules/users/credentials.service.js';
import { PersonalData } from '#modules/users/personal-data.js';
import { RightsService } from '#modules/users/roles/rights.service.js';
import { TooManyKeys } from '../auth.errors.js';
import { ApiKeyCreated, ApiKeyRevoked } from '../auth.events.js';
import type { ApiKey } from './api-key.entity.js';
import {
  type ApiKeyDto,
  type ApiKeyQuery,
  type CreatedApiKeyDto,
  type NewApiKeyDto,
  toApiKeyDto,
} from './api-keys.dto.js';
import { ApiKeysRepository } from './api-keys.repository.js';

const MAX_KEYS = 100;

@Injectable()
export class ApiKeysService {
  constructor(
    private readonly apiKeysRepository: ApiKeysRepository,
    private readonly credentialsService: CredentialsService,
    private readonly rightsService: RightsService,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async callerOf(key: string): Promise<Caller | undefined> {
    const row = await this.apiKeysRepository.findCaller(hashToken(key));
    if (!row) return undefined;
    const { key: limits, ...owner } = row;
    const allowed: Rights = limits.permissions
      ? { roles: ['user'], permissions: limits.permissions }
      : { roles: limits.roles };
    return {
      ...owner,
      roles: ROLES.filter((role) => hasRole(owner, role) && hasRole(allowed, role)),
      permissions: (allowed.permissions ?? owner.permissions)?.filter(
        (permission) => hasPermission(owner, permission) && hasPermission(allowed, permission),
      ),
    };
  }

  @PersonalData('apiKeys')
  async allOf(userId: string): Promise<ApiKeyDto[]> {
    return (await this.apiKeysRepository.allOf(userId)).map(toApiKeyDto);
  }

  async get(userId: string, id: string): Promise<ApiKeyDto> {
    return toApiKeyDto(found(await this.apiKeysRepository.find(userId, id), 'API key'));
  }

  async list(userId: string, query: ApiKeyQuery): Promise<Page<ApiKeyDto>> {
    return mapPage(await this.apiKeysRepository.list(userId, query), toApiKeyDto);
  }

  create(caller: SignedIn, values: NewApiKeyDto): Promise<CreatedApiKeyDto> {
    const { name, roles = ['user'], permissions = null, expiresAt = null } = values;
    if (expiresAt && expiresAt <= new Date())
      throw invalid(fault('expiresAt', 'out_of_range', 'must be in the future'));
    const key = API_KEY_PREFIX + newToken();
    return this.unitOfWork.run(async () => {
      const owner = await this.credentialsService.lock(caller);
      if (!holdsAll(caller, { roles })) throw Forbidden.at('roles', 'A key cannot have more than you have.');
      this.rightsService.assertDefined(permissions ?? []);
      this.rightsService.assertHolds(caller, permissions ?? [], 'permissions');
      if ((await this.apiKeysRepository.allOf(owner.id)).length >= MAX_KEYS) throw new TooManyKeys();

      const added = await this.apiKeysRepository.insert({
        userId: owner.id,
        name,
        roles,
        permissions,
        expiresAt,
        hash: hashToken(key),
        lastUsedAt: null,
      });
      this.events.publish(ApiKeyCreated, { id: added.id, changes: valuesOf(added, auditedOf(added)) });
      return { ...toApiKeyDto(added), key };
    });
  }

  revoke(userId: string, id: string): Promise<void> {
    return this.unitOfWork.run(async () =>
      this.delete(found(await this.apiKeysRepository.find(userId, id), 'API key')),
    );
  }

  async revokeAll(userId: string): Promise<void> {
    for (const key of await this.apiKeysRepository.allOf(userId)) await this.delete(key);
  }

  private async delete(key: ApiKey): Promise<void> {
    if (await this.apiKeysRepository.delete(key.id))
      this.events.publish(ApiKeyRevoked, { id: key.id, changes: valuesOf(key, auditedOf(key), { deleted: true }) });
  }
}

function auditedOf({ permissions }: ApiKey): (keyof ApiKey)[] {
  return permissions ? ['permissions'] : ['roles'];
}

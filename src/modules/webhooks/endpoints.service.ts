import { Injectable, type OnModuleInit } from '@nestjs/common';
import { randomBytes } from 'node:crypto';
import { isPublicAddress, literalAddress } from '#core/common/address-rule.js';
import { fault, found, invalid } from '#core/common/common.errors.js';
import { Keyring } from '#core/config/keyring.js';
import { Settings } from '#core/config/settings.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Events } from '#core/messaging/events/events.js';
import { EndpointsRepository } from './endpoints.repository.js';
import type { WebhookEndpoint } from './webhook-endpoint.entity.js';
import { TEST_TYPE, WEBHOOK_TYPES } from './webhook-events.js';
import type {
  NewWebhookEndpointDto,
  WebhookEndpointChangesDto,
  WebhookEndpointDto,
  WebhookEndpointQuery,
  WebhookSecretDto,
} from './webhooks.dto.js';

const KEY = 'webhook secrets';
const OVERLAP_MS = 86_400_000;

@Injectable()
export class EndpointsService implements OnModuleInit {
  constructor(
    private readonly endpointsRepository: EndpointsRepository,
    private readonly keyring: Keyring,
    private readonly settings: Settings,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** What an endpoint can subscribe to. */
  get eventTypes(): string[] {
    return [...WEBHOOK_TYPES, ...this.events.pluginWebhooks];
  }

  onModuleInit(): void {
    const taken = [...WEBHOOK_TYPES, TEST_TYPE].find((type) => this.events.pluginWebhooks.includes(type));
    if (taken) throw new Error(`A plugin defines the webhook ${taken}, which is one of the store's own.`);
  }

  async get(id: string): Promise<WebhookEndpointDto> {
    return toDto(found(await this.endpointsRepository.find(id), 'endpoint'));
  }

  async list(query: WebhookEndpointQuery): Promise<Page<WebhookEndpointDto>> {
    return mapPage(await this.endpointsRepository.list(query), toDto);
  }

  create({ url, events }: NewWebhookEndpointDto): Promise<WebhookSecretDto> {
    this.assertPublicUrl(url);
    this.assertKnownEvents(events, []);
    return this.unitOfWork.run(() => this.saveWithNewSecret({ url, events }));
  }

  update(id: string, changes: WebhookEndpointChangesDto, expected: ExpectedVersions): Promise<WebhookEndpointDto> {
    if (changes.url !== undefined) this.assertPublicUrl(changes.url);
    return this.unitOfWork.run(async () => {
      const endpoint = await this.lock(id, expected);
      this.assertKnownEvents(changes.events ?? [], endpoint.events);
      return toDto(await this.endpointsRepository.save(changes, endpoint));
    });
  }

  rotateSecret(id: string): Promise<WebhookSecretDto> {
    return this.unitOfWork.run(async () => {
      const endpoint = await this.lock(id, undefined);
      return this.saveWithNewSecret({ previousSecret: endpoint.secret, rotatedAt: new Date() }, endpoint);
    });
  }

  delete(id: string, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => this.endpointsRepository.delete((await this.lock(id, expected)).id));
  }

  secretsOf({ secret, previousSecret, rotatedAt }: WebhookEndpoint): string[] {
    const overlaps = previousSecret && rotatedAt && Date.now() - rotatedAt.getTime() < OVERLAP_MS;
    return [secret, ...(overlaps ? [previousSecret] : [])].flatMap((sealed) => this.keyring.decrypt(KEY, sealed) ?? []);
  }

  private async saveWithNewSecret(
    changes: Partial<WebhookEndpoint>,
    endpoint?: WebhookEndpoint,
  ): Promise<WebhookSecretDto> {
    const secret = `whsec_${randomBytes(32).toString('base64')}`;
    return {
      ...toDto(
        await this.endpointsRepository.save({ ...changes, secret: this.keyring.encrypt(KEY, secret) }, endpoint),
      ),
      secret,
    };
  }

  /**
   * Rejects a URL that is plainly private. The addresses that a host name resolves to are checked at each connection.
   */
  private assertPublicUrl(text: string): void {
    const url = new URL(text);
    const address = literalAddress(url);
    const isPrivate = address ? !isPublicAddress(address) : /(^|\.)localhost\.?$/.test(url.hostname);
    if (isPrivate && !this.settings.WEBHOOKS_ALLOW_PRIVATE) {
      throw invalid(fault('url', 'private_address', 'is a private address, which needs WEBHOOKS_ALLOW_PRIVATE'));
    }
  }

  /** An endpoint may keep what it `has` of a plugin that was removed. */
  private assertKnownEvents(types: string[], has: string[]): void {
    const known = this.eventTypes;
    if (types.some((type) => !known.includes(type) && !has.includes(type)))
      throw invalid(fault('events', 'invalid_choice', `may only hold ${known.join(', ')}`));
  }

  private async lock(id: string, expected: ExpectedVersions): Promise<WebhookEndpoint> {
    const endpoint = found(await this.endpointsRepository.findForEdit(id), 'endpoint');
    assertVersion(endpoint, expected);
    return endpoint;
  }
}

function toDto({ id, url, events, active, version, createdAt, updatedAt }: WebhookEndpoint): WebhookEndpointDto {
  return { id, url, events, active, version, createdAt, updatedAt };
}

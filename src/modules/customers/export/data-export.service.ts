import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { decoratedMethods } from '#core/common/decorated-methods.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { type Limit, RateLimits } from '#core/http/rate-limits/rate-limits.js';
import { Events } from '#core/messaging/events/events.js';
import { PERSONAL_DATA, type PersonalDataPart } from '#modules/users/personal-data.js';
import { UsersService } from '#modules/users/users.service.js';
import { DataDownloaded } from '../customers.events.js';
import { DataExportDto } from './data-export.dto.js';

const LIMIT: Limit = { name: 'data downloads', tries: 10, seconds: 3600 };

/** Gathers what the methods that carry `@PersonalData()` know of a user. */
@Injectable()
export class DataExportService implements OnModuleInit {
  private parts: PersonalDataPart[] = [];

  constructor(
    private readonly usersService: UsersService,
    private readonly discoveryService: DiscoveryService,
    private readonly metadataScanner: MetadataScanner,
    private readonly rateLimits: RateLimits,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  onModuleInit(): void {
    const declared = decoratedMethods<PersonalDataPart>(this.discoveryService, this.metadataScanner, PERSONAL_DATA);
    this.parts = declared.sort((a, b) => a.name.localeCompare(b.name, 'en'));
    const twin = this.parts.find(({ name }, index) => this.parts.findIndex((part) => part.name === name) < index);
    if (twin) throw new Error(`Two methods give the personal data "${twin.name}".`);
  }

  async export(userId: string): Promise<DataExportDto> {
    await this.rateLimits.count(LIMIT, userId);
    const records: Record<string, unknown> = {};
    for (const { name, run } of this.parts) records[name] = await run(userId);
    await this.unitOfWork.run(() => {
      this.events.publish(DataDownloaded, { id: userId });
    });
    return { exportedAt: new Date(), account: await this.usersService.get(userId, 'public'), records };
  }
}

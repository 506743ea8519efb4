import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type Caller, hasPermission } from '#core/access/caller.js';
import { fault, found, invalid } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { STORE_VARIABLES, type StoreSettings } from '#core/config/store-settings.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { API_PREFIX } from '#core/http/location.interceptor.js';
import { changesOf, type ResourceData } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { prepareImage } from '#modules/catalog/images/prepare-image.js';
import { CurrencyService } from './currency.service.js';
import { StoreSyncService } from './store-sync.service.js';
import { PUBLIC_SETTINGS, StoreChangesDto, StoreDto } from './store.dto.js';
import { Store } from './store.entity.js';
import { SetByEnvironment } from './store.errors.js';
import { StoreUpdated } from './store.events.js';
import { StoreRepository } from './store.repository.js';

const LOGO_SIDE = 600;
/** These may name a person, and the audit log cannot be erased. It gets only that they changed. */
const PERSONAL_FIELDS = ['email', 'phone', 'address', 'legalNotice', 'newOrderRecipients'];

@Injectable()
export class StoreService {
  constructor(
    private readonly storeRepository: StoreRepository,
    private readonly storeSyncService: StoreSyncService,
    private readonly currencyService: CurrencyService,
    private readonly events: Events,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(caller: Caller | undefined): Promise<StoreDto> {
    return this.toDto(await this.storeRepository.get(), hasPermission(caller, 'store:write'));
  }

  update(request: StoreChangesDto, expected: ExpectedVersions): Promise<StoreDto> {
    return this.unitOfWork.run(async () => {
      const store = await this.storeRepository.getForEdit();
      assertVersion(store, expected);
      // Through JSON, to compare a DTO with what was stored of one.
      const given = JSON.parse(JSON.stringify(request)) as Partial<StoreSettings>;
      const fields = Object.keys(given) as (keyof StoreSettings)[];
      const changes = changesOf(this.settings.storeWith(store.settings), given, fields);
      for (const [field, variable] of Object.entries(this.setByEnvironment()))
        if (field in changes)
          throw SetByEnvironment.at(field, `${field} is set by ${variable}. Remove that variable to change it here.`);
      const next = this.settings.storeWith({ ...store.settings, ...given });
      if (next.netPricesWithoutTax && !next.address)
        throw invalid(fault('address', 'required', 'is required for netPricesWithoutTax, which takes off its tax'));
      if (next.invoices) assertCanInvoice(next);
      if (given.currency && 'currency' in changes) await this.currencyService.change(given.currency);
      return this.save(store, { ...store.settings, ...given }, changes);
    });
  }

  /** Saves both or neither. A logo of `null` is removed, and one of `undefined` stays. */
  updateWithLogo(
    request: StoreChangesDto,
    logo: Buffer | null | undefined,
    expected: ExpectedVersions,
  ): Promise<StoreDto> {
    return this.unitOfWork.run(async () => {
      const saved = await this.update(request, expected);
      return logo === undefined ? saved : this.setLogo(logo);
    });
  }

  async getLogo(): Promise<Buffer> {
    return found(await this.storeRepository.findLogo(), 'logo');
  }

  /** `null` removes it. */
  async setLogo(upload: Buffer | null): Promise<StoreDto> {
    const logo = upload && (await toLogo(upload));
    const logoId = logo && hash('sha256', logo).slice(0, 16);
    return this.unitOfWork.run(async () => {
      const store = await this.storeRepository.getForEdit();
      const changes = changesOf(this.settings.storeWith(store.settings), { logoId }, ['logoId']);
      return this.save(store, { ...store.settings, logoId }, changes, logo);
    });
  }

  private async save(
    store: Store,
    settings: Partial<StoreSettings>,
    changes: ResourceData['changes'] = {},
    logo?: Buffer | null,
  ): Promise<StoreDto> {
    const saved = await this.storeRepository.update(store, { settings, logo });
    const fields = Object.keys(changes);
    const values = Object.entries(changes).filter(([field]) => !PERSONAL_FIELDS.includes(field));
    const data = {
      id: store.id,
      details: { fields },
      ...(values.length > 0 && { changes: Object.fromEntries(values) }),
    };
    if (fields.length > 0) this.events.publish(StoreUpdated, data);
    this.storeSyncService.announce(saved);
    return this.toDto(saved, true);
  }

  private setByEnvironment(): Record<string, string> {
    return Object.fromEntries(
      Object.entries(STORE_VARIABLES).filter(([field]) => field in this.settings.storeVariables),
    );
  }

  private toDto({ id, version, createdAt, updatedAt, settings }: Store, withPrivate: boolean): StoreDto {
    const { logoId, ...all } = this.settings.storeWith(settings);
    const logoUrl = logoId && `${this.settings.PUBLIC_URL}${API_PREFIX}/store/logo?v=${logoId}`;
    const state = { id, version, createdAt, updatedAt, logoUrl };
    if (withPrivate) return { ...state, ...all, setByEnvironment: this.setByEnvironment() };
    const shown = Object.fromEntries(PUBLIC_SETTINGS.map((field) => [field, all[field]]));
    return { ...state, ...(shown as Pick<StoreDto, (typeof PUBLIC_SETTINGS)[number]>) };
  }
}

function assertCanInvoice({ taxRounding, address, vatId }: StoreSettings): void {
  const faults = [
    taxRounding !== 'rate' && fault('taxRounding', 'conflict', 'must be rate while invoices are on'),
    !address && fault('address', 'required', 'is required while invoices are on'),
    !vatId && fault('vatId', 'required', 'is required while invoices are on'),
  ].filter((one) => one !== false);
  if (faults.length > 0) throw invalid(...faults);
}

/** A PNG, since not every mail program shows WebP. */
async function toLogo(upload: Buffer): Promise<Buffer> {
  const { full } = await prepareImage(upload);
  const { default: sharp } = await import('sharp');
  return sharp(full).resize(LOGO_SIDE, LOGO_SIDE, { fit: 'inside', withoutEnlargement: true }).png().toBuffer();
}

import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Settings } from '#core/config/settings.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Broadcast, type Listener, type Topic } from '#core/messaging/events/broadcast.js';
import { CurrencyService } from './currency.service.js';
import { Store } from './store.entity.js';
import { StoreRepository } from './store.repository.js';

const CHANGES: Topic<null> = { name: 'store' };
const RETRY_MS = 1000;
/** A message can be lost without a sign, as when its sender dies just after the commit. */
const POLL_MS = 60_000;

/** Keeps this process's `settings.store` the same as the database, so that requests need not read it. */
@Injectable()
export class StoreSyncService implements OnModuleDestroy {
  private timer?: NodeJS.Timeout;
  private stopped = false;
  private readonly listener: Listener<null> = {
    onMessage: () => this.refresh(),
    onDisconnect: () => this.refresh(),
  };

  constructor(
    private readonly storeRepository: StoreRepository,
    private readonly currencyService: CurrencyService,
    private readonly broadcast: Broadcast,

    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** Call it before the app serves or works. While migrations are pending, it keeps trying in the background. */
  async start(): Promise<void> {
    if (await this.storeRepository.isMigrated()) {
      await this.currencyService.reconcile();
      const { settings, version } = await this.storeRepository.get();
      this.settings.applyStored(settings, version);
    }
    await this.refresh();
  }

  /** Has every process take up the saved settings, once the unit of work commits. */
  announce(saved: Store): void {
    this.broadcast.send(CHANGES, null);
    this.unitOfWork.afterCommit(() => {
      this.apply(saved);
    });
  }

  onModuleDestroy(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }

  private async refresh(): Promise<void> {
    if (this.stopped) return;
    // Listening comes first, so that no change falls between the two.
    const isListening = await this.broadcast.listen(CHANGES, this.listener).catch(() => undefined);
    const store = await this.storeRepository.get().catch(() => undefined);
    if (store) this.apply(store);
    this.schedule(isListening && store ? POLL_MS : RETRY_MS);
  }

  private schedule(delayMs: number): void {
    clearTimeout(this.timer);
    if (!this.stopped) this.timer = setTimeout(() => void this.refresh(), delayMs).unref();
  }

  private apply({ settings, version }: Store): void {
    if (version > this.settings.storeVersion) this.settings.applyStored(settings, version);
  }
}

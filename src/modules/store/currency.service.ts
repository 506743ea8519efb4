import { Injectable } from '@nestjs/common';
import { Settings } from '#core/config/settings.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { DemoRepository } from './demo/demo.repository.js';
import { CurrencyInUse } from './store.errors.js';
import { StoreRepository } from './store.repository.js';

/** Prices are bare numbers, so another currency would change what each of them means. The first real order fixes it. */
@Injectable()
export class CurrencyService {
  constructor(
    private readonly demoRepository: DemoRepository,
    private readonly storeRepository: StoreRepository,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** Call it in the unit of work that stores the new currency. */
  async change(currency: string): Promise<void> {
    const refuseIfUsed = async (): Promise<void> => {
      const used = await this.demoRepository.currencyOfRealOrders();
      if (used) throw CurrencyInUse.at('currency', `The store has orders in ${used}, so its currency is fixed.`);
    };
    // First without the lock, so that a request which must fail holds up no order.
    await refuseIfUsed();
    await this.demoRepository.lockOrders();
    await refuseIfUsed();
    await this.demoRepository.setCurrency(currency);
  }

  /** At each start: stores the currency of the real orders, or gives the demo's orders that of the store. */
  reconcile(): Promise<void> {
    return this.unitOfWork.run(async () => {
      const store = await this.storeRepository.getForEdit();
      const used = await this.demoRepository.currencyOfRealOrders();
      const variable = this.settings.storeVariables.currency;
      if (used && variable && used !== variable)
        throw new Error(
          `STORE_CURRENCY is ${variable}, but this store has orders in ${used}. Set it to ${used}, or remove it.`,
        );
      if (!used) await this.demoRepository.setCurrency(this.settings.storeWith(store.settings).currency);
      else if (this.settings.storeWith(store.settings).currency !== used)
        await this.storeRepository.update(store, { settings: { ...store.settings, currency: used } });
    });
  }
}

import { Injectable } from '@nestjs/common';
import { fold } from '#core/common/fold.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Every } from '#core/messaging/jobs/job.js';
import { Customer } from '../customer.entity.js';
import { type Figures, FiguresRepository } from './figures.repository.js';

const BATCH = 500;
/** Bounds one run, since a worker that is asked to stop waits for it. */
const BATCHES_PER_RUN = 40;

/** Keeps the table of customers in step with accounts and orders, away from the transactions that change those. */
@Injectable()
export class FiguresService {
  constructor(
    private readonly figuresRepository: FiguresRepository,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** Call it before a read, which then shows all that was committed, unless more than a batch of changes waits. */
  async refresh(): Promise<void> {
    if (await this.figuresRepository.anyStale()) await this.refreshBatch();
  }

  @Every('customers.refresh', 5)
  async refreshAll(): Promise<void> {
    for (let batch = 0; batch < BATCHES_PER_RUN && (await this.figuresRepository.anyStale()); batch++)
      await this.refreshBatch();
  }

  private refreshBatch(): Promise<void> {
    return this.unitOfWork.run(async () => {
      const stale = await this.figuresRepository.takeStale(BATCH);
      const userIds = stale.flatMap(({ userId }) => userId ?? []);
      const emails = stale.flatMap(({ email }) => email ?? []);
      const guests = await this.figuresRepository.ofGuests(emails);
      const withoutOrders = emails.filter((email) => !guests.some((guest) => guest.email === email));
      const accounts = await this.figuresRepository.ofAccounts(userIds, withoutOrders);

      await this.figuresRepository.save('accounts', accounts.map(withSearchText));
      await this.figuresRepository.save('guests', guests.map(withSearchText));
      await this.figuresRepository.deleteGuests(withoutOrders);
      await this.figuresRepository.deleteClosed(userIds);
    });
  }
}

function withSearchText(figures: Figures): Figures & Pick<Customer, 'searchText'> {
  return { ...figures, searchText: fold(`${figures.email} ${figures.name}`) };
}

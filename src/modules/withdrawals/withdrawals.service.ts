import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { OrderLinksService } from '#modules/orders/guests/order-links.service.js';
import { OrderErased } from '#modules/orders/orders.events.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { PersonalData } from '#modules/users/personal-data.js';
import type { NewWithdrawalDto, WithdrawalDto, WithdrawalQuery, WithdrawalReceiptDto } from './withdrawals.dto.js';
import { WithdrawalReceived } from './withdrawals.events.js';
import { WithdrawalsRepository } from './withdrawals.repository.js';

const UNMATCHED_DAYS = 90;

/** Takes withdrawals and keeps them. WithdrawalEffectsService acts on them. */
@Injectable()
export class WithdrawalsService {
  constructor(
    private readonly withdrawalsRepository: WithdrawalsRepository,
    private readonly orderLinksService: OrderLinksService,
    private readonly ordersService: OrdersService,
    private readonly events: Events,
    private readonly idempotencyService: IdempotencyService,
  ) {}

  async get(id: string): Promise<WithdrawalDto> {
    return found(await this.withdrawalsRepository.find(id), 'withdrawal');
  }

  list(query: WithdrawalQuery): Promise<Page<WithdrawalDto>> {
    return this.withdrawalsRepository.list(query);
  }

  /** It does not look for the order, so neither its answer nor its time tells whether there is one. */
  async receive(request: NewWithdrawalDto, key?: string): Promise<WithdrawalReceiptDto> {
    await this.orderLinksService.countTry('withdrawals', request);
    // Only the id and the time are kept with the key, so that no second copy of the name needs erasing.
    const received = await this.idempotencyService.run({ scope: 'withdrawals', key, request }, async () => {
      const { id, createdAt } = await this.withdrawalsRepository.save(request);
      this.events.publish(WithdrawalReceived, { id });
      return { id, createdAt };
    });
    return Object.assign(received, request);
  }

  @PersonalData('withdrawals')
  ofCustomer(userId: string): Promise<WithdrawalDto[]> {
    return this.withdrawalsRepository.ofCustomer(userId);
  }

  @Subscribe('withdrawals.erase', OrderErased)
  async onOrderErased({ data }: DomainEvent): Promise<void> {
    await this.withdrawalsRepository.erase(data.id, (await this.ordersService.read(data.id)).email);
  }

  @Scheduled('clean-up.withdrawals', HOURLY)
  cleanUp(): Promise<void> {
    return this.withdrawalsRepository.purgeUnmatched(UNMATCHED_DAYS);
  }
}

import { Injectable } from '@nestjs/common';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import { defineJob, Handle } from '#core/messaging/jobs/job.js';
import { CredentialsService } from '#modules/users/credentials.service.js';
import { EmailClaimed, UserRegistered } from '#modules/users/users.events.js';
import { OrdersRepository } from '../orders.repository.js';

export const AdoptOrder = defineJob<{ id: string }>('orders.adopt');

/** Gives a guest's orders to the account that has claimed their address, whichever of the two came first. */
@Injectable()
export class AdoptionService {
  constructor(
    private readonly ordersRepository: OrdersRepository,
    private readonly credentialsService: CredentialsService,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  @Subscribe('orders.adopt-all', UserRegistered, EmailClaimed)
  claimed({ data }: DomainEvent): Promise<void> {
    return this.adopt({ id: data.id });
  }

  @Handle(AdoptOrder)
  async placed({ id }: { id: string }): Promise<void> {
    const order = await this.ordersRepository.find(id);
    if (order) await this.adopt({ email: order.email });
  }

  private async adopt(where: { id: string } | { email: string }): Promise<void> {
    const user = await this.credentialsService.find(where);
    if (user?.emailClaimed) await this.unitOfWork.run(() => this.ordersRepository.adopt(user.id, user.email));
  }
}

import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { RequestContext } from '#core/access/request-context.js';
import { fault, invalid, NotFound, Unauthenticated } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { type Limit, RateLimits } from '#core/http/rate-limits/rate-limits.js';
import type { Buyer } from '#modules/pricing/pricing.service.js';
import { EmailNotVerified } from '#modules/users/users.errors.js';
import { UsersService } from '#modules/users/users.service.js';
import { OrderTokens } from '../guests/order-tokens.js';
import { TooManyUnpaidOrders } from '../orders.errors.js';
import type { NewOrderDto, NewStaffOrderDto } from './cart.dto.js';
import { CheckoutRepository, type OrderHolder } from './checkout.repository.js';

/** Each sends a mail to an address that no one has verified. */
const GUEST_ORDERS: Limit = { name: 'guest orders', tries: 60, seconds: 600 };

/** Who may place an order, and how many unpaid ones they may have. */
@Injectable()
export class AdmissionService {
  constructor(
    private readonly checkoutRepository: CheckoutRepository,
    private readonly usersService: UsersService,
    private readonly orderTokens: OrderTokens,
    private readonly rateLimits: RateLimits,
    private readonly requestContext: RequestContext,
    private readonly settings: Settings,
  ) {}

  /** Call it outside the unit of work, so that a guest's try counts even if the order is refused. */
  async buyerOf(caller: Caller | undefined, { email }: NewOrderDto): Promise<Buyer> {
    if (caller) return { customerId: caller.id, email: caller.email };
    if (!this.settings.GUEST_ORDERS) throw new Unauthenticated('This store takes no orders from guests. Sign in.');
    if (email === undefined) throw invalid(fault('email', 'required', 'is required without a sign-in'));
    await this.rateLimits.count(GUEST_ORDERS, this.requestContext.network);
    return { customerId: null, email };
  }

  /** Whom staff place an order for. No limit applies to that. */
  async buyerNamedIn({ customerId, email }: NewStaffOrderDto): Promise<Buyer> {
    if (customerId === undefined) {
      if (email === undefined) throw invalid(fault('email', 'required', 'or customerId is required'));
      return { customerId: null, email };
    }
    const customer = await this.usersService.get(customerId).catch((error: unknown) => {
      if (!(error instanceof NotFound)) throw error;
    });
    if (!customer?.active) throw invalid(fault('customerId', 'not_found', 'is not the id of an active account'));
    return { customerId, email: customer.email };
  }

  /** Refuses a buyer who may not have another unpaid order. For a guest, gives the network that it counts against. */
  async admit(caller: Caller | undefined): Promise<string | null> {
    if (caller && this.settings.ORDERS_NEED_VERIFIED_EMAIL && !caller.emailVerified) throw new EmailNotVerified();
    const holder = caller
      ? { customerId: caller.id }
      : { guestNetwork: this.orderTokens.ofNetwork(this.requestContext.network) };
    if (this.settings.RATE_LIMIT) await this.assertRoomForUnpaid(holder);
    return holder.guestNetwork ?? null;
  }

  private async assertRoomForUnpaid(holder: OrderHolder): Promise<void> {
    const { count, secondsLeft } = await this.checkoutRepository.lockAndCountUnpaid(holder);
    if (count < this.settings.MAX_UNPAID_ORDERS) return;
    const refusal = new TooManyUnpaidOrders(`You have ${count} unpaid orders. Pay or cancel one first.`);
    throw Object.assign(refusal, { retryAfter: Math.max(1, secondsLeft) });
  }
}

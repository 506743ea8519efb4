import { timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { hashToken } from '#core/common/tokens.js';
import { Keyring } from '#core/config/keyring.js';
import { Settings } from '#core/config/settings.js';

/** An order's token is derived from its id, so it is stored nowhere. */
@Injectable()
export class OrderTokens {
  constructor(
    private readonly keyring: Keyring,
    private readonly settings: Settings,
  ) {}

  of(orderId: string): string {
    return this.keyring.derive('order tokens', orderId);
  }

  opens(orderId: string, token: string): boolean {
    return timingSafeEqual(hashToken(token), hashToken(this.of(orderId)));
  }

  /** The order's page. With the token it needs no sign-in. */
  linkTo(orderId: string, { withToken }: { withToken: boolean }): string {
    return `${this.settings.PUBLIC_URL}/account/orders/${orderId}${withToken ? `?token=${this.of(orderId)}` : ''}`;
  }

  /** What an unpaid order keeps of a guest's IP address. */
  ofNetwork(network: string): string {
    return this.keyring.derive('guest networks', network);
  }
}

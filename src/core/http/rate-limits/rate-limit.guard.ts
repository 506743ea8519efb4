import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { RequestContext } from '#core/access/request-context.js';
import { Keyring } from '#core/config/keyring.js';
import { Settings } from '#core/config/settings.js';
import { HealthController } from '../monitoring/health.controller.js';
import { rateLimitedFor } from './rate-limits.js';
import { RedisWindows } from './redis-windows.js';

/** Bounds the memory. Clients beyond it go uncounted until the next minute. */
const MAX_CLIENTS = 100_000;

/** The general limit: requests a minute from one client, counted in this process, and in Redis for all of them. */
@Injectable()
export class RateLimitGuard implements CanActivate {
  private readonly counts = new Map<string, number>();
  private windowEnd = 0;

  constructor(
    private readonly settings: Settings,
    private readonly requestContext: RequestContext,
    private readonly redisWindows: RedisWindows,
    private readonly keyring: Keyring,
  ) {}

  canActivate(execution: ExecutionContext): boolean | Promise<boolean> {
    return !this.settings.RATE_LIMIT || execution.getClass() === HealthController || this.count().then(() => true);
  }

  async count(): Promise<void> {
    if (!this.settings.RATE_LIMIT) return;
    const now = performance.now();
    if (now >= this.windowEnd) {
      this.counts.clear();
      this.windowEnd = now + 60_000;
    }
    const { network } = this.requestContext;
    const count = (this.counts.get(network) ?? 0) + 1;
    if (count > this.settings.RATE_LIMIT_PER_MINUTE) throw rateLimitedFor((this.windowEnd - now) / 1000);
    if (count > 1 || this.counts.size < MAX_CLIENTS) this.counts.set(network, count);
    if (!this.settings.REDIS_URL) return;
    const shared = await this.redisWindows.count(this.keyring.derive('rate limits', `requests ${network}`), 60);
    if (shared && shared.tries > this.settings.RATE_LIMIT_PER_MINUTE) throw rateLimitedFor(shared.secondsLeft);
  }
}

import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { RequestContext } from '#core/access/request-context.js';
import { Settings } from '#core/config/settings.js';
import { rateLimitedFor } from '#core/http/rate-limits/rate-limits.js';

const MAX_WRONG_CODES = 30;
const WINDOW_MS = 600_000;

/**
 * Keeps a client from trying codes until one fits. It counts in this process's memory, because a code is looked up inside
 * the order's unit of work, whose rollback would undo a stored count.
 */
@Injectable()
export class CodeGuesses {
  private readonly wrongCodes = new LRUCache<string, Set<string>>({ max: 20_000, ttl: WINDOW_MS });

  constructor(
    private readonly requestContext: RequestContext,
    private readonly settings: Settings,
  ) {}

  /** Past the limit it refuses a known code too, or the answer would still tell which it was. */
  count(code: string, { isKnown }: { isKnown: boolean }): void {
    const { origin, address, network } = this.requestContext;
    if (!this.settings.RATE_LIMIT || address === null) return;
    const client = origin.actorId ?? network;
    const tried = this.wrongCodes.get(client) ?? new Set();
    if (tried.size >= MAX_WRONG_CODES) throw rateLimitedFor(this.wrongCodes.getRemainingTTL(client) / 1000);
    if (!isKnown) this.wrongCodes.set(client, tried.add(code), { noUpdateTTL: true });
  }
}

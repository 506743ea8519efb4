import { Injectable } from '@nestjs/common';
import { Redis } from '#core/database/redis.js';

const COUNT = `
  local tries = redis.call('INCR', KEYS[1])
  if tries == 1 then redis.call('EXPIRE', KEYS[1], ARGV[1]) end
  return {tries, redis.call('PTTL', KEYS[1])}`;

const UNCOUNT = `if tonumber(redis.call('GET', KEYS[1]) or 0) > 0 then redis.call('DECR', KEYS[1]) end return 1`;

/** Counts tries in Redis. Each method gives `undefined` when Redis could not. */
@Injectable()
export class RedisWindows {
  constructor(private readonly redis: Redis) {}

  async count(key: string, seconds: number): Promise<{ tries: number; secondsLeft: number } | undefined> {
    const counted = (await this.redis.tryCommand((client) =>
      client.eval(COUNT, 1, `${this.redis.prefix}tries:${key}`, seconds),
    )) as [number, number] | undefined;
    return counted && { tries: counted[0], secondsLeft: counted[1] / 1000 };
  }

  uncount(key: string): Promise<unknown> {
    return this.redis.tryCommand((client) => client.eval(UNCOUNT, 1, `${this.redis.prefix}tries:${key}`));
  }
}

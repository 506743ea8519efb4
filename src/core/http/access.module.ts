import { type DynamicModule, Module, type Type } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { JwtGuard } from '#core/access/jwt.guard.js';
import { JwtStrategy } from '#core/access/jwt.strategy.js';
import { RolesGuard } from '#core/access/roles.guard.js';
import { RateLimitGuard } from './rate-limits/rate-limit.guard.js';

@Module({})
export class AccessModule {
  /** Guards every route, with the SignInChecker that `signIns` exports. */
  static checkedBy(signIns: Type): DynamicModule {
    return {
      module: AccessModule,
      imports: [signIns],
      providers: [
        JwtStrategy,
        { provide: APP_GUARD, useExisting: RateLimitGuard },
        { provide: APP_GUARD, useClass: JwtGuard },
        { provide: APP_GUARD, useClass: RolesGuard },
      ],
    };
  }
}

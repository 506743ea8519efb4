import { type ExecutionContext, Injectable } from '@nestjs/common';
import { AuthGuard } from '@nestjs/passport';
import type { Request } from 'express';
import { InvalidToken } from '../errors/common.errors.js';
import { JwtStrategy } from './jwt.strategy.js';

/** Finds out who calls. A request without a token passes as a guest; one with a bad token never does. */
@Injectable()
export class JwtGuard extends AuthGuard() {
  constructor(strategy: JwtStrategy) {
    super({ defaultStrategy: strategy.registeredAs });
  }

  override canActivate(context: ExecutionContext): boolean | Promise<boolean> {
    const { authorization } = context.switchToHttp().getRequest<Request>().headers;
    return authorization === undefined || (super.canActivate(context) as Promise<boolean>);
  }

  override handleRequest<User>(error: Error | null, user: User | false): User {
    if (error) throw error;
    if (!user) throw new InvalidToken();
    return user;
  }
}

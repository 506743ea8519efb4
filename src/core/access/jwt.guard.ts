import { type ExecutionContext, Injectable } from '@nestjs/common';
import { AuthGuard } from '@nestjs/passport';
import type { Request } from 'express';
import { InvalidToken } from '#core/common/common.errors.js';
import { OWN_TOKEN } from './caller.js';
import { JwtStrategy } from './jwt.strategy.js';
import { API_KEY_PREFIX, SignInChecker } from './sign-in-checker.js';

/** Finds out who calls. A request without a token passes as a guest; one with a bad token never does. */
@Injectable()
export class JwtGuard extends AuthGuard() {
  constructor(
    jwtStrategy: JwtStrategy,
    private readonly signInChecker: SignInChecker,
  ) {
    super({ defaultStrategy: jwtStrategy.registeredAs });
  }

  override canActivate(context: ExecutionContext): boolean | Promise<boolean> {
    const request = context.switchToHttp().getRequest<Request>();
    const { authorization } = request.headers;
    if (authorization === undefined || Reflect.hasMetadata(OWN_TOKEN, context.getHandler())) return true;
    const token = authorization.replace(/^Bearer +/i, '');
    if (token === authorization || !token.startsWith(API_KEY_PREFIX))
      return super.canActivate(context) as Promise<boolean>;

    return this.signInChecker.callerOfApiKey(token).then((caller) => {
      request.user = this.handleRequest(null, caller ?? false);
      return true;
    });
  }

  override handleRequest<User>(error: Error | null, user: User | false): User {
    if (error) throw error;
    if (!user) throw new InvalidToken();
    return user;
  }
}

import { randomUUID } from 'node:crypto';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import passport from 'passport';
import { ExtractJwt, Strategy } from 'passport-jwt';
import { Keyring } from '#core/config/keyring.js';
import type { Caller } from './caller.js';
import { ACCESS_TOKEN_KEY, type AccessTokenClaims, SignInChecker } from './sign-in-checker.js';

@Injectable()
export class JwtStrategy extends PassportStrategy(Strategy) implements OnApplicationShutdown {
  /** Passport has one registry for the process, so each application's strategy needs a name of its own. */
  readonly registeredAs = `jwt-${randomUUID()}`;

  constructor(
    keyring: Keyring,
    private readonly signInChecker: SignInChecker,
  ) {
    super({
      jwtFromRequest: ExtractJwt.fromAuthHeaderAsBearerToken(),
      // The typings omit KeyObject, which spares jsonwebtoken from parsing the key at each request.
      secretOrKey: keyring.key(ACCESS_TOKEN_KEY) as unknown as Buffer,
      algorithms: ['HS256'],
    });
    passport.use(this.registeredAs, this);
  }

  validate(claims: AccessTokenClaims): Promise<Caller | undefined> {
    return this.signInChecker.callerOfSession(claims.sid);
  }

  onApplicationShutdown(): void {
    passport.unuse(this.registeredAs);
  }
}

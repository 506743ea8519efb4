import { Module } from '@nestjs/common';
import { JwtModule } from '@nestjs/jwt';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ACCESS_TOKEN_KEY, SignInChecker } from '../../core/access/sign-in-checker.js';
import { Keyring } from '../../core/config/keyring.js';
import { UsersModule } from '../users/users.module.js';
import { AuthController } from './auth.controller.js';
import { AuthService } from './auth.service.js';
import { RefreshToken } from './sessions/refresh-token.entity.js';
import { Session } from './sessions/session.entity.js';
import { SessionsRepository } from './sessions/sessions.repository.js';
import { SessionsService } from './sessions/sessions.service.js';

@Module({
  imports: [
    UsersModule,
    TypeOrmModule.forFeature([Session, RefreshToken]),
    JwtModule.registerAsync({
      inject: [Keyring],
      useFactory: (keyring: Keyring) => ({ secret: keyring.key(ACCESS_TOKEN_KEY) }),
    }),
  ],
  controllers: [AuthController],
  providers: [
    AuthService,
    SessionsService,
    SessionsRepository,
    { provide: SignInChecker, useExisting: SessionsService },
  ],
  exports: [SignInChecker],
})
export class AuthModule {}

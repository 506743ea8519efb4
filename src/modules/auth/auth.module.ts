import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { JwtModule } from '@nestjs/jwt';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ACCESS_TOKEN_KEY, SignInChecker } from '#core/access/sign-in-checker.js';
import { Keyring } from '#core/config/keyring.js';
import { UsersModule } from '#modules/users/users.module.js';
import { ApiKey } from './api-keys/api-key.entity.js';
import { ApiKeysController } from './api-keys/api-keys.controller.js';
import { ApiKeysRepository } from './api-keys/api-keys.repository.js';
import { ApiKeysService } from './api-keys/api-keys.service.js';
import { AuthController } from './auth.controller.js';
import { AuthService } from './auth.service.js';
import { CallersService } from './callers.service.js';
import { Invitation } from './invitations/invitation.entity.js';
import { InvitationsController } from './invitations/invitations.controller.js';
import { InvitationsRepository } from './invitations/invitations.repository.js';
import { InvitationsService } from './invitations/invitations.service.js';
import { Link } from './links/link.entity.js';
import { LinksController } from './links/links.controller.js';
import { LinksRepository } from './links/links.repository.js';
import { LinksService } from './links/links.service.js';
import { PasswordResetService } from './links/password-reset.service.js';
import { VerificationService } from './links/verification.service.js';
import { ProofService } from './proof.service.js';
import { IdentitiesService } from './providers/identities.service.js';
import { Identity } from './providers/identity.entity.js';
import { ProviderClients } from './providers/provider-clients.js';
import { ProviderFlow } from './providers/provider-flow.entity.js';
import { ProviderFlowsService } from './providers/provider-flows.service.js';
import { ProvidersController } from './providers/providers.controller.js';
import { ProvidersRepository } from './providers/providers.repository.js';
import { RevocationService } from './revocation.service.js';
import { CodesService } from './second-factor/codes.service.js';
import { SecondFactorController } from './second-factor/second-factor.controller.js';
import { SecondFactor } from './second-factor/second-factor.entity.js';
import { SecondFactorRepository } from './second-factor/second-factor.repository.js';
import { SecondFactorService } from './second-factor/second-factor.service.js';
import { RefreshToken } from './sessions/refresh-token.entity.js';
import { Session } from './sessions/session.entity.js';
import { SessionsController } from './sessions/sessions.controller.js';
import { SessionsRepository } from './sessions/sessions.repository.js';
import { SessionsService } from './sessions/sessions.service.js';
import { SignInHooks } from './sessions/sign-in-hooks.js';

@Module({
  imports: [
    UsersModule,
    DiscoveryModule,
    TypeOrmModule.forFeature([Session, RefreshToken, Link, SecondFactor, ApiKey, Identity, ProviderFlow, Invitation]),
    JwtModule.registerAsync({
      inject: [Keyring],
      useFactory: (keyring: Keyring) => ({ secret: keyring.key(ACCESS_TOKEN_KEY) }),
    }),
  ],
  controllers: [
    AuthController,
    SessionsController,
    LinksController,
    SecondFactorController,
    ProvidersController,
    ApiKeysController,
    InvitationsController,
  ],
  providers: [
    { provide: SignInChecker, useExisting: CallersService },
    ...[AuthService, CallersService, ProofService, RevocationService],
    ...[SessionsService, SignInHooks, SessionsRepository],
    ...[LinksService, PasswordResetService, VerificationService, LinksRepository],
    ...[SecondFactorService, CodesService, SecondFactorRepository],
    ...[IdentitiesService, ProviderFlowsService, ProviderClients, ProvidersRepository],
    ...[ApiKeysService, ApiKeysRepository],
    ...[InvitationsService, InvitationsRepository],
  ],
  exports: [
    ...[SignInChecker, AuthService, CallersService, SessionsService, SecondFactorService, ApiKeysService],
    ...[LinksService, PasswordResetService, VerificationService, IdentitiesService, ProviderFlowsService],
    InvitationsService,
  ],
})
export class AuthModule {}

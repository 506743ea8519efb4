import { Injectable } from '@nestjs/common';
import type { SignedIn } from '#core/access/caller.js';
import { found } from '#core/common/common.errors.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Events } from '#core/messaging/events/events.js';
import { CredentialsService } from '#modules/users/credentials.service.js';
import { PersonalData } from '#modules/users/personal-data.js';
import type { User } from '#modules/users/user.entity.js';
import { EmailTaken } from '#modules/users/users.errors.js';
import { UsersService } from '#modules/users/users.service.js';
import type { TokensDto } from '../auth.dto.js';
import { InvalidCredentials, ProviderEmailMissing, ProviderTaken } from '../auth.errors.js';
import { ProviderLinked, ProviderUnlinked } from '../auth.events.js';
import { ProofService } from '../proof.service.js';
import { SessionsService } from '../sessions/sessions.service.js';
import type { Identity } from './identity.entity.js';
import type { Profile } from './profile.js';
import { type CompletedFlow, ProviderFlowsService } from './provider-flows.service.js';
import {
  type IdentityDto,
  type IdentityQuery,
  type ProviderLoginDto,
  type TicketDto,
  toIdentityDto,
} from './providers.dto.js';
import { ProvidersRepository } from './providers.repository.js';

/** Signs users in with a provider's profile, and links and unlinks their provider accounts. */
@Injectable()
export class IdentitiesService {
  constructor(
    private readonly providersRepository: ProvidersRepository,
    private readonly providerFlowsService: ProviderFlowsService,
    private readonly usersService: UsersService,
    private readonly credentialsService: CredentialsService,
    private readonly proofService: ProofService,
    private readonly sessionsService: SessionsService,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async list(userId: string, query: IdentityQuery): Promise<Page<IdentityDto>> {
    return mapPage(await this.providersRepository.listIdentities(userId, query), toIdentityDto);
  }

  @PersonalData('linkedProviders')
  async allOf(userId: string): Promise<IdentityDto[]> {
    return (await this.providersRepository.findIdentities({ userId })).map(toIdentityDto);
  }

  async login(login: ProviderLoginDto): Promise<TokensDto> {
    const flow = await this.providerFlowsService.find(login);
    const known = await this.accountOf(flow.profile);
    if (known && !known.active) {
      await this.proofService.reportFailure(known, 'inactive');
      throw new InvalidCredentials('This account is not active.');
    }
    if (known) await this.proofService.verifySecondFactor(known, login.code);

    return this.unitOfWork.run(async () => {
      await this.providerFlowsService.use(flow);
      const user = known ? await this.credentialsService.lock(known) : await this.register(flow.profile);
      // Asked again under the lock, since a reset may have unlinked the provider meanwhile.
      if (known && (await this.accountOf(flow.profile))?.id !== known.id) throw new InvalidCredentials();
      await this.attach(user.id, flow);
      return this.sessionsService.start(user);
    });
  }

  async link(caller: SignedIn, ticket: TicketDto): Promise<IdentityDto> {
    const flow = await this.providerFlowsService.find(ticket);
    return this.unitOfWork.run(async () => {
      await this.providerFlowsService.use(flow);
      const user = await this.credentialsService.lock(caller);
      if (flow.profile.emailVerified && flow.profile.email === user.email)
        await this.credentialsService.verifyEmail(user, user.email, { claim: true });
      return toIdentityDto(await this.attach(caller.id, flow));
    });
  }

  unlink(userId: string, id: string): Promise<void> {
    return this.unitOfWork.run(async () => {
      const [identity] = await this.providersRepository.findIdentities({ userId, id });
      await this.detach(found(identity, 'linked provider'));
    });
  }

  async unlinkAll(userId: string): Promise<void> {
    for (const identity of await this.providersRepository.findIdentities({ userId })) await this.detach(identity);
  }

  /** The account that is linked already, or that may be joined because both sides have verified its address. */
  private async accountOf(profile: Profile): Promise<User | null> {
    const identity = await this.providersRepository.findIdentity(profile);
    if (identity) return this.credentialsService.find({ id: identity.userId });

    const holder = profile.email === null ? null : await this.credentialsService.find({ email: profile.email });
    if (holder && !(holder.emailVerified && profile.emailVerified)) {
      throw new EmailTaken(
        'An account has this address. Sign in to it, or reset its password, then link the provider.',
      );
    }
    return holder;
  }

  private register({ email, emailVerified, name }: Profile): Promise<User> {
    if (email === null) throw new ProviderEmailMissing();
    return this.usersService.add({ email, emailVerified, name, roles: ['user'], passwordHash: null });
  }

  private async attach(userId: string, { provider, profile }: CompletedFlow): Promise<Identity> {
    const linked = await this.providersRepository.findIdentity(profile);
    if (linked && linked.userId !== userId) throw new ProviderTaken();
    if (linked) return linked;

    this.events.publish(ProviderLinked, { id: userId, changes: { provider: { from: null, to: provider } } });
    const { issuer, subject, email } = profile;
    return this.providersRepository.insertIdentity({ userId, provider, issuer, subject, email });
  }

  private async detach({ id, userId, provider }: Identity): Promise<void> {
    await this.providersRepository.deleteIdentity(id);
    this.events.publish(ProviderUnlinked, { id: userId, changes: { provider: { from: provider, to: null } } });
  }
}

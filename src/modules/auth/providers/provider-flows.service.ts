import { Injectable } from '@nestjs/common';
import { RequestContext } from '#core/access/request-context.js';
import { fault, invalid, InvalidToken } from '#core/common/common.errors.js';
import { hashToken, newToken } from '#core/common/tokens.js';
import { assertReturnUrl } from '#core/config/return-urls.js';
import { Settings } from '#core/config/settings.js';
import { RateLimits } from '#core/http/rate-limits/rate-limits.js';
import { HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import { ProviderUnavailable } from '../auth.errors.js';
import { LIMITS } from '../auth.limits.js';
import type { Profile } from './profile.js';
import { type Provider, ProviderClients } from './provider-clients.js';
import type { SignInProvidersDto, ProviderStartDto, ProviderTripDto, TicketDto } from './providers.dto.js';
import { ProvidersRepository } from './providers.repository.js';

/** A flow in which the provider has returned a profile. */
export interface CompletedFlow {
  stateHash: Buffer;
  provider: Provider;
  profile: Profile;
}

const flowExpired = (): Error => new InvalidToken('This sign-in has expired, or was finished. Start it again.');

/** Runs the OAuth redirect flow. It ends with a ticket, and changes no account. */
@Injectable()
export class ProviderFlowsService {
  constructor(
    private readonly providersRepository: ProvidersRepository,
    private readonly providerClients: ProviderClients,
    private readonly rateLimits: RateLimits,
    private readonly requestContext: RequestContext,
    private readonly settings: Settings,
    private readonly logger: Logger,
  ) {}

  list(): SignInProvidersDto {
    return { providers: this.providerClients.enabled };
  }

  async start({ provider, returnUrl }: ProviderStartDto): Promise<ProviderTripDto> {
    if (!this.providerClients.enabled.includes(provider))
      throw invalid(fault('provider', 'invalid_choice', 'is not switched on'));
    assertReturnUrl(returnUrl, [...this.settings.RETURN_URLS, `${this.settings.PUBLIC_URL}/account/provider`]);
    await this.rateLimits.count(LIMITS.provider, this.requestContext.network);

    const [state, verifier] = [newToken(), newToken()];
    const url = await this.providerClients.authorizationUrl(provider, state).catch((error: unknown) => {
      this.report(provider, error);
      throw new ProviderUnavailable();
    });
    const expiresAt = new Date(Date.now() + 15 * 60_000);
    await this.providersRepository.insertFlow({
      stateHash: hashToken(state),
      verifierHash: hashToken(verifier),
      provider,
      returnUrl,
      expiresAt,
    });
    return { url, verifier };
  }

  /** Handles the provider's callback, and returns the URL to redirect the browser to. */
  async handleCallback(provider: string, query: Record<string, string>): Promise<string> {
    const { state = '' } = query;
    const flow = await this.providersRepository.findFlow({ stateHash: hashToken(state) });
    if (flow?.provider !== provider || flow.ticketHash) throw flowExpired();

    const url = new URL(flow.returnUrl);
    const profile = await this.providerClients.profile(flow.provider, state, query).catch((error: unknown) => {
      if (query.error !== 'access_denied') this.report(provider, error);
    });
    if (profile) {
      const ticket = newToken();
      await this.providersRepository.completeFlow(flow.stateHash, hashToken(ticket), profile);
      url.searchParams.set('ticket', ticket);
    } else {
      await this.providersRepository.deleteFlow(flow.stateHash);
      url.searchParams.set('error', query.error === 'access_denied' ? 'access_denied' : 'provider_failed');
    }
    return url.href;
  }

  async find({ ticket, verifier }: TicketDto): Promise<CompletedFlow> {
    const flow = await this.providersRepository.findFlow({
      ticketHash: hashToken(ticket),
      verifierHash: hashToken(verifier),
    });
    if (!flow?.profile) throw flowExpired();
    return { ...flow, profile: flow.profile };
  }

  async use({ stateHash }: CompletedFlow): Promise<void> {
    if (!(await this.providersRepository.deleteFlow(stateHash))) throw flowExpired();
  }

  @Scheduled('clean-up.provider-flows', HOURLY)
  cleanUp(): Promise<void> {
    return this.providersRepository.purgeFlows();
  }

  private report(provider: string, error: unknown): void {
    // The cause holds the provider's whole answer, tokens too, so only its error code is taken.
    const { cause } = error as { cause?: { error?: unknown; cause?: { body?: { error?: unknown } } } };
    const providerError = cause?.error ?? cause?.cause?.body?.error;
    this.logger.warn('a sign-in provider failed', { provider, error: errorFields(error).error, providerError });
  }
}

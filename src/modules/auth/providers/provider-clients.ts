import { Injectable } from '@nestjs/common';
import type * as OpenId from 'openid-client';
import { Keyring } from '#core/config/keyring.js';
import { Settings } from '#core/config/settings.js';
import { API_PREFIX } from '#core/http/location.interceptor.js';
import { type Claims, GOOGLE_ISSUER, type Profile, profileOfClaims, profileOfGitHub } from './profile.js';

export const PROVIDERS = ['google', 'github', 'oidc'] as const;
export type Provider = (typeof PROVIDERS)[number];

const TIMEOUT_SECONDS = 10;
const loadOpenId = (): Promise<typeof OpenId> => import('openid-client');

/** Talks to the providers. The PKCE verifier and the nonce are derived from the state, so neither is stored. */
@Injectable()
export class ProviderClients {
  private readonly configurations = new Map<Provider, OpenId.Configuration>();

  constructor(
    private readonly settings: Settings,
    private readonly keyring: Keyring,
  ) {}

  get enabled(): Provider[] {
    return PROVIDERS.filter((provider) => this.clientOf(provider).id !== undefined);
  }

  async authorizationUrl(provider: Provider, state: string): Promise<string> {
    const openid = await loadOpenId();
    return openid.buildAuthorizationUrl(await this.configure(provider), {
      redirect_uri: this.callbackUrl(provider),
      state,
      code_challenge: await openid.calculatePKCECodeChallenge(this.keyring.derive('pkce', state)),
      code_challenge_method: 'S256',
      ...(provider === 'github'
        ? { scope: 'user:email' }
        : { scope: 'openid email profile', nonce: this.keyring.derive('nonce', state) }),
    }).href;
  }

  /** Trades the code in the callback's query for the person's profile. */
  async profile(provider: Provider, state: string, query: Record<string, string>): Promise<Profile> {
    const openid = await loadOpenId();
    const configuration = await this.configure(provider);
    const { issuer, userinfo_endpoint } = configuration.serverMetadata();
    const callbackUrl = new URL(`${this.callbackUrl(provider)}?${new URLSearchParams(query).toString()}`);
    const tokens = await openid.authorizationCodeGrant(configuration, callbackUrl, {
      expectedState: state,
      pkceCodeVerifier: this.keyring.derive('pkce', state),
      ...(provider !== 'github' && { expectedNonce: this.keyring.derive('nonce', state), idTokenExpected: true }),
    });

    const claims = tokens.claims();
    if (provider === 'github' || !claims) {
      const get = (path: string): Promise<unknown> => this.getFromGitHub(path, tokens.access_token);
      return profileOfGitHub(
        issuer,
        (await get('/user')) as Claims,
        (await get('/user/emails?per_page=100')) as Claims[],
      );
    }
    // In the code flow a provider may keep the address for its userinfo endpoint.
    const complete = (claims.email !== undefined && claims.email_verified !== undefined) || !userinfo_endpoint;
    const more = complete ? {} : await openid.fetchUserInfo(configuration, tokens.access_token, claims.sub);
    return profileOfClaims(issuer, { ...claims, ...more });
  }

  private callbackUrl(provider: Provider): string {
    return `${this.settings.PUBLIC_URL}${API_PREFIX}/auth/providers/${provider}/callback`;
  }

  private clientOf(provider: Provider): { issuer?: string; id?: string; secret?: string } {
    const { settings: given } = this;
    return {
      google: { issuer: GOOGLE_ISSUER, id: given.GOOGLE_CLIENT_ID, secret: given.GOOGLE_CLIENT_SECRET },
      // GitHub sends exactly this as `iss` to the callback.
      github: {
        issuer: `${given.GITHUB_URL}/login/oauth`,
        id: given.GITHUB_CLIENT_ID,
        secret: given.GITHUB_CLIENT_SECRET,
      },
      oidc: { issuer: given.OIDC_ISSUER, id: given.OIDC_CLIENT_ID, secret: given.OIDC_CLIENT_SECRET },
    }[provider];
  }

  private async configure(provider: Provider): Promise<OpenId.Configuration> {
    const known = this.configurations.get(provider);
    if (known) return known;

    const openid = await loadOpenId();
    const { issuer = '', id = '', secret } = this.clientOf(provider);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- Marked only as a warning. Settings allow http on loopback alone.
    const allowHttp: (configuration: OpenId.Configuration) => void = openid.allowInsecureRequests;
    const execute = issuer.startsWith('http:') ? [allowHttp] : [];
    const server: OpenId.ServerMetadata =
      provider === 'github'
        ? { issuer, authorization_endpoint: `${issuer}/authorize`, token_endpoint: `${issuer}/access_token` }
        : (
            await openid.discovery(new URL(issuer), id, secret, undefined, { execute, timeout: TIMEOUT_SECONDS })
          ).serverMetadata();
    // A provider that lists no methods takes Basic, by the standard. GitHub's docs ask for the body.
    const inBody =
      provider === 'github' || server.token_endpoint_auth_methods_supported?.includes('client_secret_post');
    const authenticate = inBody ? openid.ClientSecretPost(secret) : openid.ClientSecretBasic(secret);

    const configuration = new openid.Configuration(server, id, secret, authenticate);
    configuration.timeout = TIMEOUT_SECONDS;
    for (const allow of execute) allow(configuration);
    this.configurations.set(provider, configuration);
    return configuration;
  }

  private async getFromGitHub(path: string, token: string): Promise<unknown> {
    const { GITHUB_URL } = this.settings;
    const api = GITHUB_URL === 'https://github.com' ? 'https://api.github.com' : `${GITHUB_URL}/api/v3`;
    const response = await fetch(api + path, {
      headers: { authorization: `Bearer ${token}`, accept: 'application/vnd.github+json', 'user-agent': 'Tillhouse' },
      signal: AbortSignal.timeout(TIMEOUT_SECONDS * 1000),
    });
    if (!response.ok) throw new Error(`GitHub answered ${response.status} to ${path}.`);
    return response.json();
  }
}

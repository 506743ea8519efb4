import { Injectable } from '@nestjs/common';
import type * as OpenId from 'openid-client';
import { Keyring } from '#core/config/keyring.js';
import { Settings } from '#core/config/settings.js';
import { API_PREFIX } from '#core/http/location.interceptor.js';
import { type Claims, GOOGLE_ISSUER, type Profile, profileOfClaims, profileOfGitHub } from './profile.js';

export const PROVIDERS = ['google', 'github', 'oidc'] as const;
export type Provider = (typeof PROVIDERS)[number];

type SecretMethod = 'client_secret_basic' | 'client_secret_post';
type Tokens = Awaited<ReturnType<typeof OpenId.authorizationCodeGrant>>;

const TIMEOUT_SECONDS = 10;
const loadOpenId = (): Promise<typeof OpenId> => import('openid-client');

/** Talks to the providers. The PKCE verifier and the nonce are derived from the state, so neither is stored. */
@Injectable()
export class ProviderClients {
  private readonly configurations = new Map<string, OpenId.Configuration>();
  /** Google's and GitHub's docs ask for the body. OpenID Connect's default is Basic. */
  private readonly secretMethods: Record<Provider, SecretMethod> = {
    google: 'client_secret_post',
    github: 'client_secret_post',
    oidc: 'client_secret_basic',
  };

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
    const tokens = await this.tradeCode(provider, state, query);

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
    // The token's own issuer, which was checked: Microsoft's metadata has only a pattern, and each tenant has its own.
    return profileOfClaims(claims.iss, { ...claims, ...more });
  }

  /**
   * A server lists the ways in which any client may send its secret, but may hold ours to the one that it was registered
   * with. So after a refusal the other is tried, and kept if it works. A refused client has not used its code up.
   */
  private async tradeCode(provider: Provider, state: string, query: Record<string, string>): Promise<Tokens> {
    const openid = await loadOpenId();
    const callbackUrl = new URL(`${this.callbackUrl(provider)}?${new URLSearchParams(query).toString()}`);
    const trade = (configuration: OpenId.Configuration): Promise<Tokens> =>
      openid.authorizationCodeGrant(configuration, callbackUrl, {
        expectedState: state,
        pkceCodeVerifier: this.keyring.derive('pkce', state),
        ...(provider !== 'github' && { expectedNonce: this.keyring.derive('nonce', state), idTokenExpected: true }),
      });

    const method = this.secretMethods[provider];
    const configuration = await this.configure(provider, method);
    try {
      return await trade(configuration);
    } catch (error) {
      const other = otherMethod(method);
      const listed = configuration.serverMetadata().token_endpoint_auth_methods_supported ?? [];
      if (!isClientRefused(error) || !listed.includes(method) || !listed.includes(other)) throw error;
      const tokens = await trade(await this.configure(provider, other));
      this.secretMethods[provider] = other;
      return tokens;
    }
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

  private async configure(provider: Provider, preferred = this.secretMethods[provider]): Promise<OpenId.Configuration> {
    const known = this.configurations.get(`${provider} ${preferred}`);
    if (known) return known;

    const openid = await loadOpenId();
    const { issuer = '', id = '', secret } = this.clientOf(provider);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- Marked only as a warning. Settings allow http on loopback alone.
    const allowHttp: (configuration: OpenId.Configuration) => void = openid.allowInsecureRequests;
    const execute = issuer.startsWith('http:') ? [allowHttp] : [];
    const authenticate: OpenId.ClientAuth = (server, ...request) => {
      const inBody = provider === 'github' || methodFor(server, preferred) === 'client_secret_post';
      (inBody ? openid.ClientSecretPost(secret) : openid.ClientSecretBasic(secret))(server, ...request);
    };

    const gitHub = { issuer, authorization_endpoint: `${issuer}/authorize`, token_endpoint: `${issuer}/access_token` };
    // What discovery() returns is kept as it is: a copy of its metadata loses the check of Microsoft's tenants.
    const configuration =
      provider === 'github'
        ? new openid.Configuration(gitHub, id, secret, authenticate)
        : await openid.discovery(new URL(issuer), id, secret, authenticate, { execute, timeout: TIMEOUT_SECONDS });
    configuration.timeout = TIMEOUT_SECONDS;
    for (const allow of execute) allow(configuration);
    this.configurations.set(`${provider} ${preferred}`, configuration);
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

function otherMethod(method: SecretMethod): SecretMethod {
  return method === 'client_secret_basic' ? 'client_secret_post' : 'client_secret_basic';
}

/** A server that lists neither method takes Basic, by OpenID Connect Discovery, section 3. */
function methodFor(server: OpenId.ServerMetadata, preferred: SecretMethod): SecretMethod {
  const listed = server.token_endpoint_auth_methods_supported ?? [];
  return [preferred, otherMethod(preferred)].find((method) => listed.includes(method)) ?? 'client_secret_basic';
}

/** RFC 6749, section 5.2: `invalid_client`, which comes as a 401 where the secret was sent in the header. */
function isClientRefused(error: unknown): boolean {
  const { status, error: code } = error as Partial<OpenId.ResponseBodyError>;
  return status === 401 || (status === 400 && code === 'invalid_client');
}

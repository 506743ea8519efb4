import { ApiError, isProblem, peekJson } from './api-error.js';
import type { Schemas } from './types.js';

/** The two tokens of a sign-in. The answer of `login` or `register` will do. */
export type Tokens = Pick<Schemas['Tokens'], 'accessToken' | 'refreshToken'>;

/** One sign-in, which refreshes its tokens when the store refuses them. */
export class Session {
  private refreshing: Promise<void> | undefined;
  private ended = false;

  constructor(
    private tokens: Tokens,
    private readonly requestTokens: (refreshToken: string) => Promise<Response>,
    private readonly onChange: (tokens: Tokens | undefined) => void | Promise<void>,
  ) {}

  /** The store checks the token before it does anything, so any request that it refuses for that may be sent again. */
  async authorize(send: (accessToken: string) => Promise<Response>): Promise<Response> {
    const used = this.tokens;
    const response = await send(used.accessToken);
    if (!(await refusesToken(response))) return response;
    if (this.tokens === used && !this.ended) {
      this.refreshing ??= this.refresh().finally(() => (this.refreshing = undefined));
    }
    await this.refreshing;
    return this.ended ? response : send(this.tokens.accessToken);
  }

  private async refresh(): Promise<void> {
    const response = await this.requestTokens(this.tokens.refreshToken);
    if (response.ok) {
      const { accessToken, refreshToken } = (await response.json()) as Tokens;
      this.tokens = { accessToken, refreshToken };
      return this.onChange(this.tokens);
    }
    if (!(await refusesToken(response))) throw new ApiError(response, await peekJson(response));
    this.ended = true;
    return this.onChange(undefined);
  }
}

async function refusesToken(response: Response): Promise<boolean> {
  const body = response.status === 401 && (await peekJson(response));
  return isProblem(body) && body.code === 'invalid_token';
}

import { Injectable } from '@nestjs/common';

export class AcmeOptions {
  url!: string;
  apiKey!: string;
  webhookSecret!: string;
}

/** Acme has looked at the request, and will not do it. After any other error, the outcome is unknown. */
export class AcmeRefusal extends Error {}

/** Calls Acme's API. */
@Injectable()
export class AcmeClient {
  constructor(private readonly options: AcmeOptions) {}

  get<Answer>(path: string): Promise<Answer> {
    return this.send(path, {});
  }

  post<Answer>(path: string, body: object = {}, signal?: AbortSignal): Promise<Answer> {
    return this.send(path, { method: 'POST', body: JSON.stringify(body), signal });
  }

  private async send<Answer>(path: string, request: RequestInit): Promise<Answer> {
    const response = await fetch(this.options.url + path, {
      ...request,
      signal: request.signal ?? AbortSignal.timeout(10_000),
      headers: { authorization: `Bearer ${this.options.apiKey}`, 'content-type': 'application/json' },
    });
    if (response.status === 422) throw new AcmeRefusal(((await response.json()) as { error: string }).error);
    if (!response.ok) throw new Error(`Acme answered ${response.status}.`);
    return (await response.json()) as Answer;
  }
}

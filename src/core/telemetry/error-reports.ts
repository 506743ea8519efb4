import type { LightNodeClient } from '@sentry/node-core/light';
import type { Settings } from '#core/config/settings.js';
import { VERSION } from '#core/config/version.js';

/**
 * Sends logged errors to Sentry. It uses a client of its own with no integration, so the SDK sees no request, query or
 * variable: only the message, the stack and the tags below.
 */
export class ErrorReports {
  private client?: Promise<LightNodeClient>;

  constructor(private readonly settings: Settings) {}

  report(message: string, { error, stack, requestId, job, errorCode }: Record<string, unknown>): void {
    if (!this.settings.SENTRY_DSN) return;
    const exception = new Error(this.withoutSecrets(typeof error === 'string' ? error : message));
    exception.stack = typeof stack === 'string' ? this.withoutSecrets(stack) : undefined;
    const tags = { requestId, job, errorCode, logged: message } as Record<string, string | undefined>;
    void (this.client ??= this.connect()).then((client) =>
      client.captureException(exception, { captureContext: { tags } }),
    );
  }

  async flush(): Promise<void> {
    await (await this.client)?.flush(2000);
  }

  private async connect(): Promise<LightNodeClient> {
    const sentry = await import('@sentry/node-core/light');
    return new sentry.LightNodeClient({
      dsn: this.settings.SENTRY_DSN,
      release: `tillhouse@${VERSION}`,
      environment: this.settings.NODE_ENV,
      transport: sentry.makeNodeTransport,
      stackParser: sentry.defaultStackParser,
      integrations: [],
    });
  }

  /** Another library's message may quote a setting, a key or a link. */
  private withoutSecrets(text: string): string {
    const secrets = Object.entries(this.settings).flatMap(([name, value]) =>
      /SECRET|PASSWORD|TOKEN$|DSN/.test(name) && typeof value === 'string' ? value : [],
    );
    const hidden = secrets.reduce((rest, secret) => rest.replaceAll(secret, '[hidden]'), text);
    return hidden.replace(/(?<=:\/\/)[^\s/]+(?=@)|(?<=token=|Bearer )\S+|\b(thk|whsec)_\S+/g, '[hidden]');
  }
}

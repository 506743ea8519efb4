import { type DynamicModule, Module } from '@nestjs/common';
import { AcmePayProvider } from './acme-pay.provider.js';
import { AcmeShipping } from './acme-shipping.js';
import { AcmeClient, AcmeOptions } from './acme.client.js';

/** Takes payments and quotes shipping through Acme, a made-up company. test/acme-stand-in.ts plays its part. */
@Module({})
export class AcmeModule {
  /** Without a `url` it is switched off. */
  static register({ url, apiKey, webhookSecret }: Partial<AcmeOptions>): DynamicModule {
    if (!url) return { module: AcmeModule };
    if (!apiKey || !webhookSecret) throw new Error('Acme needs an API key and a webhook secret.');
    const options = { provide: AcmeOptions, useValue: { url, apiKey, webhookSecret } };
    return { module: AcmeModule, providers: [options, AcmeClient, AcmePayProvider, AcmeShipping] };
  }
}

import { Injectable } from '@nestjs/common';
import type { Html } from '#core/common/html.js';
import { Settings } from '#core/config/settings.js';
import { ProviderFlowsService } from '#modules/auth/providers/provider-flows.service.js';
import type { Visit } from '#web/kit/visit.js';
import type { SignInOptions } from './sign-in-redirects.js';

export const PROVIDER_NAMES: Record<string, string | undefined> = {
  google: 'Google',
  github: 'GitHub',
  oidc: 'single sign-on',
};

/** Renders a button for each enabled provider, which starts its sign-in flow. */
@Injectable()
export class ProviderButtons {
  constructor(
    private readonly providerFlowsService: ProviderFlowsService,
    private readonly settings: Settings,
  ) {}

  /** `label` has `{provider}` in it. */
  render(visit: Visit, label: string, signInOptions: SignInOptions): Html[] {
    return this.providerFlowsService.list().providers.map((provider) =>
      visit.form({
        submit: visit.text(label, { provider: visit.text(PROVIDER_NAMES[provider] ?? provider) }),
        name: `provider-${provider}`,
        quiet: true,
        run: async () => {
          const { url, verifier } = await this.providerFlowsService.start({
            provider,
            returnUrl: `${this.settings.PUBLIC_URL}/account/provider`,
          });
          return { to: url, flowState: { ...signInOptions, verifier, linksTo: visit.caller?.id } };
        },
      }),
    );
  }
}

import type { ModulesContainer } from '@nestjs/core';

/** What an event that is defined with `webhook: true` provides to the module that lists it. */
export class PluginWebhook {
  constructor(readonly type: string) {}
}

/** The types of the events that this store's plugins offer as webhooks. */
export function pluginWebhookTypes(modules: ModulesContainer): string[] {
  const providers = [...modules.values()].flatMap((module) => [...module.providers.values()]);
  return [...new Set(providers.flatMap(({ instance }) => (instance instanceof PluginWebhook ? instance.type : [])))];
}

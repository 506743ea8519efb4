import { Injectable, SetMetadata } from '@nestjs/common';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { ApiHeader } from '@nestjs/swagger';
import { decoratedMethods } from '#core/common/decorated-methods.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';

const AFTER_SIGN_IN = Symbol('after sign-in');

interface SignInHook {
  run: (userId: string) => Promise<void>;
}

/**
 * Calls a provider's method with the user's id once a sign-in is committed, and before it is answered. If it throws, the
 * error is logged and the sign-in stands.
 */
export function AfterSignIn(): MethodDecorator {
  return SetMetadata(AFTER_SIGN_IN, {});
}

/** Documents the header on a route that signs someone in. */
export function CartTokenHeader(): MethodDecorator {
  return ApiHeader({
    name: 'Cart-Token',
    required: false,
    description: "A guest's cart, which then joins the account's.",
  });
}

/** Runs the methods that carry `@AfterSignIn()`. */
@Injectable()
export class SignInHooks {
  private hooks?: SignInHook[];

  constructor(
    private readonly discoveryService: DiscoveryService,
    private readonly metadataScanner: MetadataScanner,
    private readonly logger: Logger,
  ) {}

  async run(userId: string): Promise<void> {
    this.hooks ??= decoratedMethods<SignInHook>(this.discoveryService, this.metadataScanner, AFTER_SIGN_IN);
    for (const hook of this.hooks) {
      try {
        await hook.run(userId);
      } catch (error) {
        this.logger.warn('a sign-in hook failed', errorFields(error));
      }
    }
  }
}

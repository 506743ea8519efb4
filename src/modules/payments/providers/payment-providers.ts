import { Injectable, type OnModuleInit, type Type } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { DomainError } from '#core/common/domain-error.js';
import { Settings } from '#core/config/settings.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import { PaymentProviderUnavailable } from '../payments.errors.js';
import { MANUAL } from './manual.provider.js';
import {
  PAYMENT_METHOD,
  type PaymentMethodOptions,
  type PaymentProvider,
  type ProviderOrder,
} from './payment-provider.js';

interface Registered extends PaymentMethodOptions {
  provider: PaymentProvider;
}

/** The classes that are declared with `@PaymentMethod`: the store's own and those of its plugins. */
@Injectable()
export class PaymentProviders implements OnModuleInit {
  private registered?: Registered[];

  constructor(
    private readonly discoveryService: DiscoveryService,
    private readonly settings: Settings,
    private readonly logger: Logger,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** Two providers of one name stop the start. */
  onModuleInit(): void {
    this.registered ??= this.discover();
  }

  get all(): Registered[] {
    return (this.registered ??= this.discover());
  }

  /** Those that customers may choose, the default first. Beside another, a transfer needs the store's bank details. */
  get offered(): [string, ...string[]] {
    const [first, ...others] = this.all
      .filter(({ name, provider }) => name !== MANUAL && (provider.isOffered?.() ?? true))
      .map(({ name }) => name);
    if (first === undefined) return [MANUAL];
    return [first, ...others, ...(this.settings.store.paymentInstructions ? [MANUAL] : [])];
  }

  /** A provider whose plugin was removed goes by its name. */
  labelOf(name: string): string {
    return this.find(name)?.label ?? name;
  }

  payable(name: string, amount: number, currency: string): number {
    return this.find(name)?.provider.payable?.(amount, currency) ?? amount;
  }

  instructions(name: string, order: ProviderOrder): string | undefined {
    return this.find(name)?.provider.instructions?.(order);
  }

  /** Calls a provider. Whatever it throws, other than a coded error, becomes a 503. */
  async call<Result>(name: string, work: (provider: PaymentProvider) => Promise<Result>): Promise<Result> {
    // A transaction would hold its locks for as long as the provider takes, and could not take the call back.
    if (this.unitOfWork.client) throw new Error('A payment provider must not be called inside a unit of work.');
    try {
      const registered = this.find(name);
      if (!registered) throw new Error('Its plugin is not installed.');
      return await work(registered.provider);
    } catch (error) {
      if (error instanceof DomainError) throw error;
      this.logger.warn('a call to a payment provider failed', { provider: name, error: errorFields(error).error });
      throw new PaymentProviderUnavailable();
    }
  }

  find(name: string): Registered | undefined {
    return this.all.find((registered) => registered.name === name);
  }

  private discover(): Registered[] {
    const instances = new Set(
      this.discoveryService.getProviders().map(({ instance }) => Object(instance) as PaymentProvider),
    );
    const registered = [...instances].flatMap((provider) => {
      const type = provider.constructor as Type | undefined;
      const options = type && (Reflect.getMetadata(PAYMENT_METHOD, type) as PaymentMethodOptions | undefined);
      return options ? { ...options, provider } : [];
    });
    const repeated = registered.find(({ name }, index) => registered.findIndex((other) => other.name === name) < index);
    if (repeated) throw new Error(`Two payment methods are named ${repeated.name}.`);
    return registered;
  }
}

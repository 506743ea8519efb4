import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { decoratedMethods } from '#core/common/decorated-methods.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import type { Terms } from '../price.js';
import { PricingUnavailable } from '../pricing.errors.js';
import { ShippingOfferDto } from '../totals.dto.js';
import { checkedOffers, checkedRates } from './source-answers.js';
import { type CartFacts, SHIPPING_SOURCE, type Source, TAX_SOURCE, type TaxRates } from './source.js';

/** What the sources have said during one request, by the question. It carries their answers into a transaction. */
export type SourceAnswers = Map<string, unknown>;

/** Asks the methods that are declared with `@ShippingSource` and `@TaxSource`. */
@Injectable()
export class PricingSources implements OnModuleInit {
  private discovered?: { shipping: Source[]; tax: Source | undefined };

  constructor(
    private readonly discoveryService: DiscoveryService,
    private readonly metadataScanner: MetadataScanner,
    private readonly logger: Logger,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** Sources that clash stop the start. */
  onModuleInit(): void {
    this.discovered ??= this.discover();
  }

  get exist(): boolean {
    return this.sources.shipping.length > 0 || this.sources.tax !== undefined;
  }

  /**
   * Asks all sources at once. Inside a unit of work none is called: call this before it too, with the same `answers`.
   */
  async ask(cart: CartFacts, answers: SourceAnswers): Promise<Pick<Terms, 'offers' | 'taxRates'>> {
    const [offers, taxRates] = await Promise.all([this.offers(cart, answers), this.taxRates(cart, answers)]);
    return { offers, taxRates };
  }

  /** As `ask`, for the tax source alone. */
  async taxRates(cart: CartFacts, answers: SourceAnswers): Promise<TaxRates | undefined> {
    const { tax } = this.sources;
    return tax && this.call(tax, 'Tax', cart, answers, (answer) => checkedRates(cart, answer));
  }

  private async offers(cart: CartFacts, answers: SourceAnswers): Promise<ShippingOfferDto[] | undefined> {
    const asked = this.sources.shipping.map((source) =>
      this.call(source, `Shipping by ${source.name}`, cart, answers, (answer) => checkedOffers(source.name, answer)),
    );
    return asked.length > 0 ? (await Promise.all(asked)).flat() : undefined;
  }

  private async call<Answer>(
    source: Source,
    subject: string,
    cart: CartFacts,
    answers: SourceAnswers,
    checked: (answer: unknown) => Answer,
  ): Promise<Answer> {
    const question = JSON.stringify([subject, cart]);
    if (answers.has(question)) return answers.get(question) as Answer;
    // A transaction would hold its connection and its locks for as long as the source takes.
    if (this.unitOfWork.client)
      throw new PricingUnavailable('The cart changed while its shipping and tax were worked out. Try again.');
    try {
      const answer = checked(await withinTimeout(source, structuredClone(cart)));
      answers.set(question, answer);
      return answer;
    } catch (error) {
      this.logger.warn('a pricing source failed', { source: source.name, error: errorFields(error).error });
      throw new PricingUnavailable(`${subject} cannot be worked out now. Try again.`);
    }
  }

  private get sources(): NonNullable<PricingSources['discovered']> {
    return (this.discovered ??= this.discover());
  }

  private discover(): NonNullable<PricingSources['discovered']> {
    const declared = (kind: symbol): Source[] => decoratedMethods(this.discoveryService, this.metadataScanner, kind);
    const [shipping, [tax, second]] = [declared(SHIPPING_SOURCE), declared(TAX_SOURCE)];
    if (second) throw new Error('Two methods have @TaxSource, and a store can have only one.');
    const repeated = shipping.find(({ name }, index) => shipping.findIndex((other) => other.name === name) < index);
    if (repeated) throw new Error(`Two shipping sources are named ${repeated.name}.`);
    return { shipping, tax };
  }
}

/** Gives up on time even if the source ignores its signal. */
async function withinTimeout({ run, timeoutMs }: Source, cart: CartFacts): Promise<unknown> {
  const controller = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      const error = new Error(`It gave no answer within ${timeoutMs} ms.`);
      reject(error);
      controller.abort(error);
    }, timeoutMs);
  });
  try {
    return await Promise.race([run(cart, controller.signal), late]);
  } finally {
    clearTimeout(timer);
  }
}

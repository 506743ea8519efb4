import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { PoolClient } from 'pg';
import type { Counter } from 'prom-client';
import { DataSource, type QueryRunner } from 'typeorm';
import { Settings } from '#core/config/settings.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import { Metrics } from '#core/telemetry/metrics.js';
import { isPooled, timeoutsOf } from './connection-options.js';
import { isAborted, isRetryable } from './sql-errors.js';
import { together } from './together.js';

const MAX_ATTEMPTS = 4;

type Work<T> = () => Promise<T> | T;
type Hook = () => unknown;
/** Must send its statement before its first `await`, because the COMMIT follows in the same packet. */
type Writer<Item> = (items: Item[]) => Promise<unknown>;

interface Transaction {
  runner: QueryRunner;
  client: PoolClient;
  beforeCommit: { write: Writer<never>; item: unknown }[];
  afterCommit: Hook[];
  /** Set when a joined call failed: its writes are half done, so nothing may commit. */
  failure?: { cause: unknown };
  ended: boolean;
}

export class RolledBackError extends Error {
  constructor(options?: ErrorOptions) {
    super(
      'The transaction was rolled back: an error inside it was caught. Use savepoint() to recover from one.',
      options,
    );
  }
}

/** One transaction per business operation, found by every repository on its own. See docs/transactions.md. */
@Injectable()
export class UnitOfWork {
  private readonly storage = new AsyncLocalStorage<Transaction>();

  private readonly retries: Counter;
  private readonly begin: string;

  constructor(
    private readonly dataSource: DataSource,
    private readonly logger: Logger,
    settings: Settings,
    metrics: Metrics,
  ) {
    this.retries = metrics.counter('transaction_retries_total', 'Transactions that ran again after a deadlock');
    const timeouts = isPooled(settings) ? Object.entries(timeoutsOf(settings)) : [];
    this.begin = ['START TRANSACTION', ...timeouts.map(([name, ms]) => `SET LOCAL ${name} = ${ms}`)].join('; ');
    // Every injected TypeORM repository asks this manager for its connection, so none can miss the transaction.
    Object.defineProperty(dataSource.manager, 'queryRunner', { get: () => this.current?.runner });
  }

  /** The running transaction's connection, if there is one. */
  get client(): PoolClient | undefined {
    return this.current?.client;
  }

  /** Runs `work` in a transaction, or joins the running one. After a deadlock `work` runs again from its start. */
  async run<T>(work: Work<T>): Promise<T> {
    const running = this.current;
    if (running) return this.join(running, work);

    for (let attempt = 1; ; attempt++) {
      const hooks: Hook[] = [];
      try {
        const result = await this.transact(work, hooks);
        for (const hook of hooks) await this.runHook(hook);
        return result;
      } catch (error) {
        if (attempt === MAX_ATTEMPTS || !isRetryable(error)) throw error;
        this.retries.inc();
        this.logger.warn('retrying a transaction', { attempt, error: errorFields(error).error });
        await sleep(Math.random() * 10 * 2 ** attempt);
      }
    }
  }

  /** Runs `work` so that its failure undoes only its own writes and hooks, and the caller may carry on. */
  savepoint<T>(work: () => Promise<T>): Promise<T> {
    return this.run(async () => {
      const outer = this.required('savepoint');
      const inner: Transaction = { ...outer, beforeCommit: [], afterCommit: [], failure: undefined };
      await outer.client.query('SAVEPOINT unit');
      try {
        const result = await this.storage.run(inner, work);
        if (inner.failure) throw new RolledBackError(inner.failure);
        await outer.client.query('RELEASE SAVEPOINT unit');
        outer.beforeCommit.push(...inner.beforeCommit);
        outer.afterCommit.push(...inner.afterCommit);
        return (): T => result;
      } catch (error) {
        await outer.client.query('ROLLBACK TO SAVEPOINT unit; RELEASE SAVEPOINT unit');
        // Rethrown after run() has returned. Inside it, the error would roll back the whole transaction.
        return (): never => {
          throw error;
        };
      } finally {
        inner.ended = true;
      }
    }).then((outcome) => outcome());
  }

  /** Defers `item` until just before the COMMIT, when `write` gets all of its items in one call. */
  beforeCommit<Item>(write: Writer<Item>, item: Item): void {
    this.required('beforeCommit').beforeCommit.push({ write, item });
  }

  /** Runs `hook` once the transaction has committed. A crash can lose it, so use it only for what may be lost. */
  afterCommit(hook: Hook): void {
    this.required('afterCommit').afterCommit.push(hook);
  }

  private get current(): Transaction | undefined {
    const transaction = this.storage.getStore();
    if (transaction?.ended) throw new Error('The unit of work has already ended. Await every call inside it.');
    return transaction;
  }

  private required(method: string): Transaction {
    const transaction = this.current;
    if (!transaction) throw new Error(`${method}() needs a running unit of work.`);
    return transaction;
  }

  private async join<T>(transaction: Transaction, work: Work<T>): Promise<T> {
    try {
      return await work();
    } catch (cause) {
      transaction.failure ??= { cause };
      throw cause;
    }
  }

  private async transact<T>(work: Work<T>, afterCommit: Hook[]): Promise<T> {
    const runner = this.dataSource.createQueryRunner();
    const client = (await runner.connect()) as PoolClient;
    const transaction: Transaction = { runner, client, beforeCommit: [], afterCommit, ended: false };
    try {
      // Not through startTransaction(), which would take a round trip of its own.
      Object.assign(runner, { isTransactionActive: true, transactionDepth: 1 });
      const [, result] = await together(
        client.query(this.begin),
        this.storage.run(transaction, async () => work()),
      );
      if (transaction.failure) throw new RolledBackError(transaction.failure);
      const saving = this.storage.run(transaction, () => writeSaved(transaction));
      transaction.ended = true;
      // After a swallowed SQL error PostgreSQL answers COMMIT with ROLLBACK and no error, which TypeORM would not see.
      const [, { command }] = await together(saving, client.query('COMMIT'));
      if (command !== 'COMMIT') throw new RolledBackError();
      return result;
    } catch (error) {
      transaction.ended = true;
      // This fails only on a dead connection, which the pool drops and the server rolls back.
      await client.query('ROLLBACK').catch(() => undefined);
      throw error;
    } finally {
      await runner.release();
    }
  }

  private async runHook(hook: Hook): Promise<void> {
    try {
      await hook();
    } catch (error) {
      this.logger.error('an after-commit hook failed', errorFields(error));
    }
  }
}

/** Not async: a writer that throws before it has sent anything must keep the COMMIT from being sent. */
function writeSaved({ beforeCommit }: Transaction): Promise<unknown> {
  const writes = [...new Set(beforeCommit.map((saved) => saved.write))].map((write) =>
    write(beforeCommit.filter((saved) => saved.write === write).map((saved) => saved.item as never)),
  );
  return Promise.all(writes).catch((cause: unknown) => {
    throw isAborted(cause) ? new RolledBackError({ cause }) : cause;
  });
}

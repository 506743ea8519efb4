import cluster from 'node:cluster';
import { Injectable } from '@nestjs/common';
import { AggregatorRegistry, collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { ServiceUnavailable } from '#core/common/common.errors.js';

type Reading = [labels: Record<string, string>, value: number];

/** This application's Prometheus metrics. Every name gets the prefix `tillhouse_`. */
@Injectable()
export class Metrics {
  private readonly registry = new Registry();

  /** Adds Node's process metrics. They are global to the process, so only the `start` command calls this. */
  collectProcessMetrics(): void {
    collectDefaultMetrics({ register: this.registry });
    if (!cluster.isWorker) return;
    AggregatorRegistry.setRegistries(this.registry);
    // Its constructor registers the listener that answers the primary process.
    new AggregatorRegistry();
  }

  counter(name: string, help: string, labelNames: string[] = []): Counter {
    return new Counter({ name: `tillhouse_${name}`, help, labelNames, registers: [this.registry] });
  }

  seconds(name: string, help: string, labelNames: string[] = []): Histogram {
    const buckets = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10];
    return new Histogram({ name: `tillhouse_${name}_seconds`, help, labelNames, buckets, registers: [this.registry] });
  }

  /** Read at each scrape, and left out when it cannot be. A `shared` one is the same in all processes, so it is not summed. */
  gauge(
    name: string,
    help: string,
    read: () => Reading[] | Promise<Reading[]>,
    { labelNames = [] as string[], shared = false } = {},
  ): void {
    const gauge: Gauge = new Gauge({
      name: `tillhouse_${name}`,
      help,
      labelNames,
      aggregator: shared ? 'max' : 'sum',
      registers: [this.registry],
      collect: async () => {
        const late = new Promise<Reading[]>((resolve) => setTimeout(resolve, 2000, []).unref());
        const readings = await Promise.race([read(), late]).catch(() => []);
        gauge.reset();
        if (labelNames.length === 0) gauge.remove();
        for (const [labels, value] of readings) gauge.set(labels, value);
      },
    });
  }

  /** The metrics in Prometheus's text format. With WEB_CONCURRENCY, they are summed over all processes. */
  async text(): Promise<string> {
    if (!cluster.isWorker) return this.registry.metrics();
    return new Promise((resolve, reject) => {
      const onMessage = ({ scraped }: { scraped?: string | null }): void => {
        if (scraped === undefined) return;
        process.off('message', onMessage);
        if (scraped === null) reject(new ServiceUnavailable('A process did not give its figures.'));
        else resolve(scraped);
      };
      process.on('message', onMessage).send?.({ scrape: true });
    });
  }
}

/** Runs in the primary process, and collects all workers' metrics when one of them is scraped. */
export function serveClusterMetrics(): void {
  const all = new AggregatorRegistry();
  cluster.on('message', (worker, { scrape }: { scrape?: boolean }) => {
    if (scrape)
      void all
        .clusterMetrics()
        .catch(() => null)
        .then((scraped) => worker.send({ scraped }, () => undefined));
  });
}

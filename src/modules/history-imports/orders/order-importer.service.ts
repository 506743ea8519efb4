import { Injectable } from '@nestjs/common';
import { randomUUID } from 'node:crypto';
import { formatMoney } from '#core/common/money.js';
import { Settings } from '#core/config/settings.js';
import { batchesOf } from '#core/database/batches.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { BulkService } from '#modules/catalog/bulk/bulk.service.js';
import { sumOf } from '#modules/pricing/shares.js';
import type { Line } from '#modules/product-files/reading/read-lines.js';
import type { Sheet } from '#modules/product-files/reading/sheet.js';
import type { HistoryImportCountsDto, HistoryOptions } from '../history-imports.dto.js';
import type { FileOrder } from './file-order.js';
import { ImportedOrdersRepository, type KnownOrder } from './imported-orders.repository.js';
import { LineProducts } from './line-products.js';
import { OrderCells, UnusableCell } from './order-cells.js';
import { type PastOrder, pastOrder } from './past-order.js';
import { readOrder } from './read-order.js';
import { settleTotals } from './settle-totals.js';

/** An order of one number is the same order within this time, whichever time zone its file was read in. */
const SAME_ORDER_MS = 2 * 86_400_000;

type Group = [number: string, lines: [Line, ...Line[]]];

/** What the batches of one import share. */
interface Run {
  cells: OrderCells;
  products: LineProducts;
  /** The numbers that this file's orders have taken. */
  numbers: Set<string>;
  counts: HistoryImportCountsDto;
  dryRun: boolean;
}

/** Adds a file's orders as history, and brings up to date those that an earlier file added. */
@Injectable()
export class OrderImporterService {
  constructor(
    private readonly importedOrdersRepository: ImportedOrdersRepository,
    private readonly bulkService: BulkService,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async run(sheet: Sheet, options: HistoryOptions, report: (done: number) => void): Promise<HistoryImportCountsDto> {
    const { currency, timeZone } = this.settings.store;
    const run: Run = {
      cells: new OrderCells(sheet, currency, timeZone, options),
      products: new LineProducts(await this.importedOrdersRepository.catalog()),
      numbers: new Set(),
      counts: { created: 0, updated: 0, unchanged: 0, skipped: 0, productsCreated: 0 },
      dryRun: options.dryRun ?? false,
    };
    const groups = await groupsOf(sheet, run.counts);
    const highest = groups.reduce((most, [number]) => Math.max(most, Number(digitsOf(number) ?? 0)), 0);
    // The gap is for the orders that the old shop takes until it closes.
    if (!run.dryRun) await this.importedOrdersRepository.skipNumbers(highest, Math.ceil((highest + 500) / 1000) * 1000);

    let done = 0;
    for await (const batch of batchesOf(groups, 200)) {
      await this.importBatch(
        run,
        batch.flatMap((group) => readOrSkip(run, group)),
      );
      report((done += batch.length) / groups.length);
    }
    if (!run.dryRun && run.counts.created > 1000)
      this.unitOfWork.afterCommit(() => this.importedOrdersRepository.analyze());
    return run.counts;
  }

  private async importBatch(run: Run, files: FileOrder[]): Promise<void> {
    const repository = this.importedOrdersRepository;
    const { counts, products, dryRun } = run;
    const owners = await repository.owners(files.map(({ email }) => email));
    const known = await repository.known(files.map(({ number }) => number));
    for (const number of await repository.takenAmong(files.flatMap((file) => digitsOf(file.number) ?? [])))
      run.numbers.add(number);

    const [added, changed]: [PastOrder[], PastOrder[]] = [[], []];
    for (const file of files) {
      const stored = known.find(
        ({ importedNumber, placedAt }) =>
          importedNumber === file.number && Math.abs(placedAt.getTime() - Date.parse(file.placedAt)) < SAME_ORDER_MS,
      );
      const keys = stored ?? { id: randomUUID(), number: await this.numberFor(run, file), customerId: null };
      const past = this.toPastOrder(run, file, {
        id: keys.id,
        number: keys.number,
        customerId: keys.customerId ?? owners.get(file.email) ?? null,
      });
      if (!stored) added.push(past);
      else if (differs(stored, past) && !stored.isTouched) changed.push(past);
      else counts.unchanged++;
    }
    const made = products.made.splice(0);
    counts.created += added.length;
    counts.updated += changed.length;
    counts.productsCreated += made.length;
    if (dryRun) return;

    const changes = {
      newProducts: made,
      newVariants: made.flatMap(({ variants }) => variants),
      changedProducts: [],
      changedVariants: [],
      counts: [],
    };
    if (made.length > 0) await this.bulkService.prepare(changes, null, () => undefined);
    if (added.length > 0) await repository.insert(added);
    if (changed.length > 0) await this.replace(changed);
  }

  /** Staff may have come to an order since it was read, so it is read again under its lock. */
  private async replace(orders: PastOrder[]): Promise<void> {
    await this.importedOrdersRepository.lock(orders.map(({ order }) => order.id));
    const now = await this.importedOrdersRepository.known(orders.flatMap(({ order }) => order.importedNumber ?? []));
    await this.importedOrdersRepository.replace(
      orders.filter(({ order }) => now.some(({ id, isTouched }) => id === order.id && !isTouched)),
    );
  }

  private toPastOrder(
    { cells, products }: Run,
    file: FileOrder,
    keys: Pick<KnownOrder, 'id' | 'number' | 'customerId'>,
  ): PastOrder {
    const { currency } = this.settings.store;
    const settled = settleTotals(file.items, file.amounts);
    const [size, isAbove] = [formatMoney(Math.abs(settled.difference), currency), settled.difference > 0];
    if (settled.difference !== 0)
      cells.sheet.warn(
        file,
        'total',
        `The total is ${size} ${isAbove ? 'above its parts, which became a line of other charges' : 'below its parts, which became a discount'}.`,
      );
    return pastOrder(file, settled, { ...keys, currency, productOf: (item) => products.of(item) });
  }

  private async numberFor({ cells, numbers, dryRun }: Run, file: FileOrder): Promise<string> {
    const own = digitsOf(file.number);
    if (own !== undefined && !numbers.has(own)) {
      numbers.add(own);
      return own;
    }
    cells.sheet.warn(
      file,
      'number',
      `${own ? 'Another order has this number' : 'The number has no digits to keep'}, so it gets a new one. It keeps the old one as its imported number.`,
    );
    return dryRun ? '0' : this.importedOrdersRepository.nextNumber();
  }
}

/** The number in "#1001" or "EU-1001-A". */
function digitsOf(number: string): string | undefined {
  return /^[1-9]\d{0,11}$/.exec(number.replace(/\D/g, '').replace(/^0+/, ''))?.[0];
}

function differs(stored: KnownOrder, { order }: PastOrder): boolean {
  const fields = ['status', 'total', 'paidTotal', 'refundedTotal'] as const;
  return (
    fields.some((field) => stored[field] !== order[field]) ||
    stored.shippedUnits !== sumOf(order.lines.map((line) => line.shippedQuantity))
  );
}

/** The rows of each order. One with an item and no number belongs to the order above it. */
async function groupsOf(sheet: Sheet, counts: HistoryImportCountsDto): Promise<Group[]> {
  const groups = new Map<string, Group[1]>();
  let last: string | undefined;
  for await (const lines of batchesOf(sheet.lines)) {
    for (const line of lines) {
      const isFurtherItem = sheet.text(line, 'itemName') && !sheet.text(line, 'status');
      last = sheet.text(line, 'number', 100)?.replace(/^'|(?<=^\d+)[.,]0+$/g, '') ?? (isFurtherItem ? last : undefined);
      if (last && !groups.get(last)?.push(line)) groups.set(last, [line]);
      if (last) continue;
      sheet.warn(line, 'number', "A row without an order's number was skipped.");
      counts.skipped++;
    }
  }
  return [...groups];
}

function readOrSkip({ cells, counts }: Run, [number, lines]: Group): FileOrder[] {
  try {
    return [readOrder(cells, number, lines)];
  } catch (error) {
    if (!(error instanceof UnusableCell)) throw error;
    cells.sheet.warn(error.line, error.field, `${error.message}, so the order was skipped.`);
    counts.skipped++;
    return [];
  }
}

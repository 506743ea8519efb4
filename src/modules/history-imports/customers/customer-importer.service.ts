import { Injectable } from '@nestjs/common';
import { Keyring } from '#core/config/keyring.js';
import { batchesOf } from '#core/database/batches.js';
import type { Sheet } from '#modules/product-files/reading/sheet.js';
import type { HistoryImportCountsDto, HistoryOptions } from '../history-imports.dto.js';
import { type HashedCustomer, ImportedCustomersRepository } from './imported-customers.repository.js';
import { readCustomer } from './read-customer.js';

/** Makes an account for each new address. One that the store has is left as it is. */
@Injectable()
export class CustomerImporterService {
  constructor(
    private readonly importedCustomersRepository: ImportedCustomersRepository,
    private readonly keyring: Keyring,
  ) {}

  async run(sheet: Sheet, { dryRun }: HistoryOptions, report: (done: number) => void): Promise<HistoryImportCountsDto> {
    const counts = { created: 0, updated: 0, unchanged: 0, skipped: 0, productsCreated: 0 };
    const firstRows = new Map<string, number>();
    let done = 0;
    for await (const lines of batchesOf(sheet.lines, 500)) {
      const customers = lines.flatMap((line): HashedCustomer[] => {
        const customer = readCustomer(sheet, line);
        const first = firstRows.get(customer?.email ?? '');
        if (first) sheet.warn(line, 'email', `The address repeats row ${first}, and this row was skipped.`);
        if (!customer || first) return [];
        firstRows.set(customer.email, line.row);
        return [{ ...customer, emailHash: this.keyring.derive('imported customers', customer.email) }];
      });
      const known = await this.importedCustomersRepository.knownAmong(customers);
      const added = customers.filter(({ email }) => !known.has(email));
      if (!dryRun) {
        await this.importedCustomersRepository.insert(added);
        await this.importedCustomersRepository.remember(customers);
      }
      counts.created += added.length;
      counts.unchanged += known.size;
      counts.skipped += lines.length - customers.length;
      report((done += lines.length) / sheet.lines.length);
    }
    return counts;
  }
}

import { findRegion } from '#core/common/regions.js';
import { TaxTotalDto } from './tax-report.dto.js';

export const TAX_COLUMNS: (keyof TaxTotalDto)[] = ['country', 'region', 'rate', 'exemption', 'net', 'tax'];

/** Joins the rows whose regions are spellings of one, leaves out those that come to nothing, and sorts the rest. */
export function joinRegions(rows: TaxTotalDto[]): TaxTotalDto[] {
  const totals = new Map<string, TaxTotalDto>();
  for (const row of rows) {
    const region = row.region && (findRegion(row.country, row.region)?.code ?? row.region);
    const key = JSON.stringify([row.country, region, row.rate, row.exemption]);
    const { net = 0, tax = 0 } = totals.get(key) ?? {};
    totals.set(key, { ...row, region, net: net + row.net, tax: tax + row.tax });
  }
  const compare = (a: string | null, b: string | null): number => (a ?? '').localeCompare(b ?? '', 'en');
  return [...totals.values()]
    .filter(({ net, tax }) => net !== 0 || tax !== 0)
    .sort(
      (a, b) =>
        compare(a.country, b.country) ||
        compare(a.region, b.region) ||
        b.rate - a.rate ||
        compare(a.exemption, b.exemption),
    );
}

import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { type Client, ok } from './client.js';

interface Store {
  admin: Client;
  register(): Promise<Client>;
  sql<Row extends object>(text: string, values?: unknown[]): Promise<Row[]>;
}
interface Row {
  id: string;
}
interface RequiredColumn {
  name: string;
  type: string;
  /** The table that its foreign key points at. */
  target: string | null;
}

const REQUIRED_COLUMNS = `
  SELECT attname AS name, atttypid::regtype::text AS type, (
    SELECT relname FROM pg_constraint JOIN pg_class ON pg_class.oid = confrelid
    WHERE conrelid = attrelid AND contype = 'f' AND conkey = ARRAY[attnum]
  ) AS target
  FROM pg_attribute WHERE attrelid = $1::regclass AND attnum > 0 AND attnotnull AND NOT atthasdef`;

/** The store's own rows are made through the API, which keeps its stock and totals in order. */
export async function createRow(store: Store, table: string): Promise<Row | undefined> {
  switch (table) {
    case 'users':
      return (await store.register()).user;
    case 'categories':
      return ok(store.admin.post<Row>('/categories', { name: `Category ${randomUUID()}` }));
    case 'products':
      return createProduct(store);
    case 'variants':
      return (await createProduct(store)).variants[0];
    case 'orders': {
      const items = (await createProduct(store)).variants.map(({ id }) => ({ variantId: id, quantity: 1 }));
      const shippingAddress = { name: 'Test Customer', line1: '1 Main St', city: 'Springfield', country: 'US' };
      return ok((await store.register()).post<Row>('/orders', { items, shippingAddress }));
    }
    default:
      return insertRow(store, pg.escapeIdentifier(table));
  }
}

function createProduct(store: Store): Promise<Row & { variants: Row[] }> {
  const product = { name: 'Test product', status: 'active', variants: [{ price: 1000, stock: 10 }] };
  return ok(store.admin.post('/products', product));
}

async function insertRow(store: Store, table: string): Promise<Row | undefined> {
  const columns = await store.sql<RequiredColumn>(REQUIRED_COLUMNS, [table]);
  const values = [];
  for (const { type, target } of columns) values.push(target ? (await createRow(store, target))?.id : fillerFor(type));
  const names = columns.map(({ name }) => pg.escapeIdentifier(name)).join();
  const given = names ? `(${names}) VALUES (${values.map((_, index) => `$${index + 1}`).join()})` : 'DEFAULT VALUES';
  return (await store.sql<Row>(`INSERT INTO ${table} ${given} RETURNING id`, values))[0];
}

/** PostgreSQL reads "1" as a text, a number, a boolean and JSON. */
function fillerFor(type: string): string {
  if (type === 'uuid') return randomUUID();
  return /^(date|time)/.test(type) ? 'now' : '1';
}

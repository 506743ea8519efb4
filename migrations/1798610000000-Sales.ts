import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Regions are kept where the store has rates for them, and in two countries whose rates a tax source may bring. */
const placeOf = (order: string): string => `
  ${order}.shipping_address ->> 'country',
  CASE WHEN ${order}.shipping_address ->> 'country' IN (
    SELECT country FROM tax_rates WHERE region IS NOT NULL UNION ALL VALUES ('US'), ('CA')
  ) THEN ${order}.shipping_address ->> 'region' END`;

export class Sales1798610000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE sales (
        order_id uuid PRIMARY KEY REFERENCES orders ON DELETE CASCADE,
        paid_at timestamptz NOT NULL,
        country text NOT NULL,
        region text
      );

      CREATE FUNCTION record_sale() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN
          INSERT INTO sales VALUES (NEW.id, clock_timestamp(), ${placeOf('NEW')});
          RETURN NULL;
        END
      $$;
      CREATE TRIGGER order_is_sold AFTER UPDATE ON orders FOR EACH ROW
        WHEN (OLD.paid_total IS NULL AND NEW.paid_total IS NOT NULL) EXECUTE FUNCTION record_sale();

      INSERT INTO sales
      SELECT o.id, coalesce((
        SELECT min((step ->> 'at')::timestamptz) FROM json_array_elements(o.history) step WHERE step ->> 'status' = 'paid'
      ), o.placed_at), ${placeOf('o')}
      FROM orders o WHERE o.paid_total IS NOT NULL AND NOT EXISTS (SELECT FROM demo_records WHERE id = o.id);

      CREATE INDEX ON sales (paid_at)`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP FUNCTION record_sale CASCADE; DROP TABLE sales');
  }
}

import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Invoices1798600000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE invoices (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        order_id uuid NOT NULL REFERENCES orders ON DELETE RESTRICT,
        refund_id uuid REFERENCES refunds ON DELETE RESTRICT,
        kind text NOT NULL,
        reason text NOT NULL,
        sequence integer NOT NULL,
        number text NOT NULL,
        currency text NOT NULL,
        total bigint NOT NULL,
        tax_total bigint NOT NULL,
        content json NOT NULL,
        pdf bytea,
        xml bytea,
        issued_at timestamptz NOT NULL DEFAULT clock_timestamp()
      );
      CREATE UNIQUE INDEX invoices_sequence_key ON invoices (kind, sequence);
      CREATE UNIQUE INDEX invoices_refund_key ON invoices (refund_id, reason) WHERE refund_id IS NOT NULL;
      CREATE INDEX ON invoices (order_id);
      CREATE INDEX ON invoices (issued_at, id);

      CREATE FUNCTION refuse_invoice_change() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN
          IF TG_OP = 'UPDATE' AND OLD.pdf IS NULL AND to_jsonb(NEW) - 'pdf' - 'xml' = to_jsonb(OLD) - 'pdf' - 'xml' THEN
            RETURN NEW;
          END IF;
          RAISE 'Invoice % cannot be changed or deleted.', OLD.number;
        END
      $$;
      CREATE TRIGGER invoice_is_final BEFORE UPDATE OR DELETE ON invoices FOR EACH ROW EXECUTE FUNCTION refuse_invoice_change();

      CREATE TABLE due_invoices (
        order_id uuid PRIMARY KEY REFERENCES orders ON DELETE CASCADE,
        buyer json NOT NULL
      )`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE due_invoices, invoices; DROP FUNCTION refuse_invoice_change');
  }
}

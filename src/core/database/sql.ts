/** A piece of SQL whose values travel as parameters. Pieces nest. */
export class Sql {
  constructor(
    private readonly strings: readonly string[],
    private readonly values: readonly unknown[] = [],
  ) {}

  /** The statement's text. Its values are appended to `parameters`. */
  render(parameters: unknown[]): string {
    let text = this.strings[0] ?? '';
    this.values.forEach((value, index) => {
      text += value instanceof Sql ? value.render(parameters) : `$${parameters.push(value)}`;
      text += this.strings[index + 1] ?? '';
    });
    return text;
  }
}

export function sql(strings: TemplateStringsArray, ...values: unknown[]): Sql {
  return new Sql(strings, values);
}

/** Text that goes into the statement as it is. Never give it anything a user wrote. */
export function rawSql(text: string): Sql {
  return new Sql([text]);
}

/** An array parameter whose length is hidden from the planner, which then reuses one plan for all lengths. */
export function opaqueArray(type: 'uuid' | 'bigint', items: unknown[]): Sql {
  return sql`(SELECT ${items}::${rawSql(type)}[])::${rawSql(type)}[]`;
}

export function joined(pieces: Sql[], separator: string): Sql {
  return pieces.reduce((left, right) => sql`${left}${rawSql(separator)}${right}`);
}

/** All of the conditions. `false` stands for a filter that was not asked for. */
export function allOf(...conditions: (Sql | false)[]): Sql {
  const present = conditions.filter((condition) => condition !== false);
  return present.length === 0 ? sql`true` : joined(present, ' AND ');
}

/** A LIKE pattern that finds `text` anywhere, with its wildcards taken literally. */
export function containing(text: string): string {
  return `%${text.replace(/[\\%_]/g, '\\$&')}%`;
}

/** SQL that formats a column as an ISO 8601 time, for rows that are returned without becoming a Date. */
export function isoTime(column: string): string {
  return `to_char(${column} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
}

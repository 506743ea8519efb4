export interface EnumName {
  name: string;
  description: string;
}

interface KnownEnum {
  values: readonly string[];
  named?: EnumName;
  /** For a filter: the enum that it adds `any` to. */
  filterOf?: readonly string[];
}

/** The keyword under which a field's schema points at its enum, until the OpenAPI document replaces it with a `$ref`. */
export const ENUM_ID = 'x-enum-id';

const knownEnums: KnownEnum[] = [];

/** Enums are told apart by their array, not by their values: refunds and deliveries have the same three statuses. */
function known(values: readonly string[]): KnownEnum {
  const entry = knownEnums.find((one) => one.values === values) ?? { values };
  if (!knownEnums.includes(entry)) knownEnums.push(entry);
  return entry;
}

/**
 * Gives an enum a schema of its own in OpenAPI, which every field that takes this same array refers to.
 *
 * @example
 * const SIZES = nameEnum(['small', 'large'], 'ParcelSize', 'How large a parcel is.');
 */
export function nameEnum<const Values extends readonly string[]>(
  values: Values,
  name: string,
  description: string,
): Values {
  known(values).named = { name, description };
  return values;
}

/** The values of a filter on an enum. It is named after the enum, as `OrderStatusFilter` is. */
export function withAny(values: readonly string[]): readonly string[] {
  const filter = knownEnums.find((one) => one.filterOf === values) ?? known([...values, 'any']);
  filter.filterOf = values;
  return filter.values;
}

/** The schema of one value. An open enum may gain values in a later release, or from a plugin. */
export function enumSchema(values: readonly string[], open = false): object {
  return {
    type: 'string',
    enum: values,
    [ENUM_ID]: knownEnums.indexOf(known(values)),
    ...(open && { 'x-open-enum': true }),
  };
}

export function enumNameOf(id: number): EnumName | undefined {
  const { named, filterOf } = knownEnums[id] ?? {};
  const base = filterOf && known(filterOf).named;
  return base ? { name: `${base.name}Filter`, description: `One \`${base.name}\`, or \`any\` for all.` } : named;
}

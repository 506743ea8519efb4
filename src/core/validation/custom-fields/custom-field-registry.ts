import { Injectable, type OnModuleInit, type Type } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { hash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { fault, invalid } from '#core/common/common.errors.js';
import { DomainError, type FieldError } from '#core/common/domain-error.js';
import {
  type Audience,
  checkValue,
  type CustomField,
  type CustomFieldOwner,
  type CustomValues,
  fieldsDeclaredBy,
  mayEdit,
  valueOf,
  type Writer,
} from './custom-field.js';

/** The custom fields of one store: those of the classes among its modules' providers. */
@Injectable()
export class CustomFieldRegistry implements OnModuleInit {
  /** Changes with what the public is shown. Empty when that is nothing. */
  readonly publicDigest: string;
  private readonly fields: Record<CustomFieldOwner, CustomField[]> = { product: [], variant: [], user: [], order: [] };

  constructor(modulesContainer: ModulesContainer) {
    const providers = [...modulesContainer.values()].flatMap((module) => [...module.providers.values()]);
    const all = [...new Set(providers.flatMap(({ metatype }) => metatype ?? []))].flatMap(fieldsDeclaredBy);
    for (const field of all) this.fields[field.owner].push(field);
    const shown = all.filter((field) => field.public).map(({ owner, name, initial }) => [owner, name, initial]);
    this.publicDigest = shown.length === 0 ? '' : hash('sha1', JSON.stringify(shown)).slice(0, 8);
  }

  onModuleInit(): void {
    for (const { owner, name, declaredBy } of Object.values(this.fields).flat()) {
      const first = this.find(owner, name)?.declaredBy ?? declaredBy;
      if (first !== declaredBy)
        throw new Error(`${first.name} and ${declaredBy.name} both declare the ${owner} field ${name}.`);
    }
  }

  fieldsOf(owner: CustomFieldOwner): CustomField[] {
    return this.fields[owner];
  }

  find(owner: CustomFieldOwner, name: string): CustomField | undefined {
    return this.fields[owner].find((field) => field.name === name);
  }

  /** What an answer shows of the stored values. Those that no plugin declares now are left out. */
  view(owner: CustomFieldOwner, stored: CustomValues, audience: Audience): CustomValues {
    const shown: CustomValues = {};
    for (const field of this.fields[owner])
      if (field.public || audience === 'staff') shown[field.name] = valueOf(field, stored);
    return shown;
  }

  /**
   * What to store: the checked `changes` over all that is `stored`, declared or not. Read `stored` under the record's
   * lock, or another writer's values are lost. `path` is where the record stands in the request's body.
   */
  merge(
    owner: CustomFieldOwner,
    stored: CustomValues,
    changes: object | undefined,
    writer: Writer,
    path = '',
  ): CustomValues {
    const merged = { ...stored };
    const faults: FieldError[] = [];
    for (const [name, value] of Object.entries(changes ?? {})) {
      if (value === undefined) continue;
      try {
        merged[name] = checkValue(this.editable(owner, name, writer), value);
      } catch (error) {
        if (!(error instanceof DomainError && error.errors)) throw error;
        faults.push(...error.errors.map((one) => ({ ...one, field: path + one.field, message: path + one.message })));
      }
    }
    if (faults.length > 0) throw invalid(...faults);
    return merged;
  }

  /** Whether writing `values` of the class `type` would change what a record shows. */
  wouldChange(owner: CustomFieldOwner, shown: CustomValues, type: Type<object>, values: object): boolean {
    if (!this.fields[owner].some((field) => field.declaredBy === type))
      throw new Error(`${type.name} needs @CustomFields('${owner}') and a place among a module's providers.`);
    return !isDeepStrictEqual(shown, this.merge(owner, shown, values, 'plugin'));
  }

  private editable(owner: CustomFieldOwner, name: string, writer: Writer): CustomField {
    const field = this.find(owner, name);
    const at = `customFields.${name.slice(0, 200)}`;
    // A customer is not told which private fields there are.
    if (!field || (writer === 'customer' && !field.public))
      throw invalid(fault(at, 'unknown_field', 'is not a known field'));
    if (!mayEdit(writer, field)) throw invalid(fault(at, 'read_only', 'is read-only'));
    return field;
  }
}

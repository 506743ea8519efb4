import type { Type } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import { getMetadataStorage, validateSync, type ValidationError } from 'class-validator';
import { fault, invalid } from '#core/common/common.errors.js';
import type { FieldError } from '#core/common/domain-error.js';
import { FROM_TEXT } from './field.js';
import { screenInput } from './screen-input.js';

/** The API's codes for class-validator's constraints. A `rule()` is named by its code already. */
const CODES: Record<string, string> = {
  whitelistValidation: 'unknown_field',
  isDefined: 'required',
  isString: 'invalid_type',
  isInt: 'invalid_type',
  isNumber: 'invalid_type',
  isBoolean: 'invalid_type',
  isArray: 'invalid_type',
  isObject: 'invalid_type',
  isDate: 'invalid_format',
  matches: 'invalid_format',
  isIn: 'invalid_choice',
  min: 'out_of_range',
  max: 'out_of_range',
  arrayMinSize: 'too_few',
  arrayMaxSize: 'too_many',
  arrayUnique: 'duplicate',
};

// class-validator searches the rules of all classes for each object that it checks. They never change, so this caches
// them by class.
const storage = getMetadataStorage();
const findRules = storage.getTargetValidationMetadatas.bind(storage);
const knownRules = new WeakMap<object, ReturnType<typeof findRules>>();
storage.getTargetValidationMetadatas = (type, schema, always, strictGroups, groups) => {
  if (always || strictGroups || groups) return findRules(type, schema, always, strictGroups, groups);
  const rules = knownRules.get(type) ?? findRules(type, schema, always, strictGroups);
  knownRules.set(type, rules);
  return rules;
};

/** Makes a DTO of untrusted input, or throws `validation_failed` with each field at fault. */
export function validate<T extends object>(type: Type<T>, input: unknown, { fromText = false, prefix = '' } = {}): T {
  if (typeof input !== 'object' || input === null || Array.isArray(input)) {
    throw invalid(fault('body', 'invalid_type', 'must be a JSON object'));
  }
  screenInput(input);
  const dto = plainToInstance(type, input, { groups: fromText ? [FROM_TEXT] : [] });
  const errors = validateSync(dto, { whitelist: true, forbidNonWhitelisted: true, stopAtFirstError: true });
  if (errors.length > 0) throw invalid(...errors.flatMap((error) => faultsOf(error, prefix)));
  return dto;
}

function faultsOf({ property, constraints = {}, children = [] }: ValidationError, parent: string): FieldError[] {
  const field = parent + property.slice(0, 200);
  const own = Object.entries(constraints).map(([name, message]) => {
    const code = CODES[name] ?? name;
    return code === 'unknown_field'
      ? fault(field, code, 'is not a known field')
      : { field, code, message: parent + message };
  });
  return [...own, ...children.flatMap((child) => faultsOf(child, `${field}.`))];
}

import { NotFound } from '../../core/errors/common.errors.js';
import { defineError, type DomainError } from '../../core/errors/domain-error.js';

export const TooManyTasks = defineError(409, 'too_many_tasks', 'A user can have 1,000 tasks. Delete some first.');

export function noSuchTask(): DomainError {
  return new NotFound('There is no such task.');
}

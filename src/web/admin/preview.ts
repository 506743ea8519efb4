import { DomainError } from '#core/common/domain-error.js';
import type { FormInput } from '#web/kit/field.js';
import type { Visit } from '#web/kit/visit.js';

/**
 * Works out what a form would do, from what it has just sent. It gives nothing before the form was sent, and nothing if
 * `work` refuses. With `showError`, the form then shows why.
 */
export async function previewOf<Result>(
  visit: Visit,
  form: string,
  showError: boolean,
  work: (typed: FormInput) => Promise<Result>,
): Promise<Result | undefined> {
  const typed = visit.draftOf(form);
  if (!typed) return undefined;
  try {
    return await work(typed);
  } catch (error) {
    if (!(error instanceof DomainError) || error.kind.status >= 500) throw error;
    if (showError && typed._draft) visit.failure = { form, typed, error };
    return undefined;
  }
}

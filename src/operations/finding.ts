export interface Finding {
  subject: string;
  /** A warning would keep the store from production, or from doing well there. A failure is broken now. */
  level: 'ok' | 'warning' | 'failure';
  /** What was found, and for all but `ok` how to mend it. */
  text: string;
}

export const passed = (subject: string, text: string): Finding => ({ subject, level: 'ok', text });
export const warning = (subject: string, text: string): Finding => ({ subject, level: 'warning', text });
export const failure = (subject: string, text: string): Finding => ({ subject, level: 'failure', text });

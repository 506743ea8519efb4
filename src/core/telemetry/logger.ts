import { type DestinationStream, type Logger as Pino, pino } from 'pino';
import type { Settings } from '#core/config/settings.js';
import { ErrorReports } from './error-reports.js';

export type LogFields = Record<string, unknown>;
export type LogStream = DestinationStream;

/** This application's log. Nest's own Logger is shared by every application in the process, so it is not used. */
export class Logger {
  private readonly pino: Pino;
  private readonly reports: ErrorReports;

  /** Returns the fields that the running request or job adds to each log line. */
  contextFields: () => LogFields = () => ({});

  constructor(settings: Settings, stream: LogStream = pino.destination()) {
    this.reports = new ErrorReports(settings);
    const readable = {
      write: (line: string): void => {
        stream.write(asText(line));
      },
    };
    this.pino = pino(
      {
        level: settings.LOG_LEVEL,
        base: settings.WEB_CONCURRENCY > 1 ? { pid: process.pid } : null,
        mixin: () => this.contextFields(),
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (level) => ({ level }) },
      },
      settings.LOG_FORMAT === 'text' ? readable : stream,
    );
  }

  debug(message: string, fields: LogFields = {}): void {
    this.pino.debug(fields, message);
  }

  info(message: string, fields: LogFields = {}): void {
    this.pino.info(fields, message);
  }

  warn(message: string, fields: LogFields = {}): void {
    this.pino.warn(fields, message);
  }

  error(message: string, fields: LogFields = {}): void {
    this.pino.error(fields, message);
    this.reports.report(message, { ...this.contextFields(), ...fields });
  }

  onApplicationShutdown(): Promise<void> {
    return this.reports.flush();
  }
}

/** What may be logged of an error. Its other properties stay out: a failed query carries its values in them. */
export function errorFields(error: unknown): LogFields {
  const { message, stack, code } = Object(error) as Partial<NodeJS.ErrnoException>;
  return { error: message ?? String(error), errorCode: code, stack };
}

function asText(line: string): string {
  const { time, level, msg, stack, ...fields } = JSON.parse(line) as Record<string, string | number | null>;
  const { method, path, status, durationMs, ...rest } = fields;
  const headline = status === undefined ? msg : `${method} ${path} ${status} ${durationMs} ms`;
  const details = Object.entries(status === undefined ? fields : rest)
    .filter(([, value]) => value !== null)
    .map(([name, value]) => ` ${name}=${JSON.stringify(value)}`);
  return `${String(time).slice(11, 19)} ${String(level).padEnd(5)} ${headline}${details.join('')}\n${stack ? `${stack}\n` : ''}`;
}

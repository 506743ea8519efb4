import { errorFields, type Logger } from '#core/telemetry/logger.js';

/** Logs and reports an error that nothing has caught, then ends the process, whose state is no longer known. */
export function reportCrashes(logger: Logger): void {
  process.once('uncaughtException', (error) => {
    logger.error('the process crashed', errorFields(error));
    void logger.onApplicationShutdown().finally(() => process.exit(1));
  });
}

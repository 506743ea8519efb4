/**
 * Resolves at the first signal to stop. Later ones are ignored: a terminal and npm each pass on the same Ctrl-C, and
 * the stop has a deadline of its own.
 */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
}

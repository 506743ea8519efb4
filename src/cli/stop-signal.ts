/**
 * Resolves at the first signal to stop. Later ones are ignored: a terminal and npm each pass on the same Ctrl-C, and
 * the stop has a deadline of its own.
 */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);

    // npm passes a signal only to the shell in between, and some shells then die without passing it on.
    if (!/^(node dist\/src\/main\.js|["']?tillhouse["']?)( \w+)?$/.test(process.env.npm_lifecycle_script ?? '')) return;
    const parent = process.ppid;
    setInterval(() => {
      if (process.ppid !== parent) resolve();
    }, 200).unref();
  });
}

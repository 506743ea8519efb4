import { spawnSync } from 'node:child_process';

/**
 * Runs a command line and tells whether it succeeded. It goes through a shell, which npm needs on Windows. Its output
 * goes to standard error, because standard output is the answer of the command that runs it.
 */
export function run(command: string): boolean {
  return spawnSync(command, { shell: true, stdio: ['ignore', process.stderr.fd, 'inherit'] }).status === 0;
}

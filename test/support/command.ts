import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { eventually } from './waiting.js';

const MAIN = fileURLToPath(new URL('../../dist/src/main.js', import.meta.url));
const running = new Set();

afterAll(() => Promise.all([...running].map((command) => command.stop())));

/** Starts the built binary in `folder`, with no settings but the given ones. */
export function launch(folder, words, environment = {}) {
  const { PATH, SystemRoot } = process.env;
  // Node would pass NODE_V8_COVERAGE on by itself, and each command would take seconds longer.
  const env = { PATH, SystemRoot, NODE_V8_COVERAGE: '', PORT: '0', ...environment };
  const child = spawn(process.execPath, [MAIN, ...words], { cwd: folder, env });
  const command = {
    pid: child.pid,
    stdout: '',
    stderr: '',
    exited: once(child, 'close').then(([status]) => {
      running.delete(command);
      return { status, stdout: command.stdout, stderr: command.stderr };
    }),
    /** Waits for `pattern` in the output, and gives its first group. */
    printed: async (pattern) => {
      const match = await eventually(() => {
        if (child.exitCode) throw new Error(`The command failed: ${command.stderr}`);
        return pattern.exec(command.stdout);
      });
      return match[1];
    },
    url: () => command.printed(/(http:\/\/127\.0\.0\.1:\d+)/),
    stop: (signal = 'SIGTERM') => {
      child.kill(signal);
      return command.exited;
    },
  };
  child.stdout.on('data', (chunk) => (command.stdout += chunk));
  child.stderr.on('data', (chunk) => (command.stderr += chunk));
  running.add(command);
  return command;
}

export const run = (folder, words, environment = {}) => launch(folder, words, environment).exited;

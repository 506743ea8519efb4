import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

it('ends every damaged CSV and XLSX file in a result or a refusal, within a cap on time and memory', async () => {
  const hooks = `import { register } from 'node:module'; register('${new URL('support/module-hooks.js', import.meta.url)}');`;
  const flags = ['--max-old-space-size=256', '--import', `data:text/javascript,${encodeURIComponent(hooks)}`];

  const { stdout } = await promisify(execFile)(
    process.execPath,
    [...flags, 'test/support/fuzz-files.ts', '20', '600'],
    { timeout: 120_000 },
  );

  const { read, refused, faults } = JSON.parse(stdout);
  expect(faults).toEqual([]);
  expect(Math.min(read, refused)).toBeGreaterThan(100);
});

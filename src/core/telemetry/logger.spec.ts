import { Settings } from '#core/config/settings.js';
import { Logger } from './logger.js';

it("writes readable lines, which users' text cannot break", () => {
  const lines = [];
  const logger = new Logger(new Settings({ LOG_FORMAT: 'text' }), { write: (line) => lines.push(line.slice(9)) });

  logger.info('request', { requestId: 'r1', method: 'GET', path: '/a', status: 200, durationMs: 1.5, userId: null });
  logger.warn('odd', { name: 'two\nlines' });
  logger.debug('hidden');

  expect(lines).toEqual(['info  GET /a 200 1.5 ms requestId="r1"\n', 'warn  odd name="two\\nlines"\n']);
});

import base from '../../jest.config.js';

export default { ...base, rootDir: '../..', testRegex: '\\.fault-test\\.ts$', maxWorkers: 1 };

import base from '../../jest.config.js';

export default { ...base, rootDir: '../..', testRegex: '\\.browser-test\\.ts$' };

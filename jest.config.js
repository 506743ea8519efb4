// Suites run on the build, in plain Node. Jest's own runner would load the whole app again for each of them, which took
// longer than the tests. So suites in one process share the app's modules, and none can be mocked.

/** @type {import('jest').Config} */
export default {
  roots: ['<rootDir>/src', '<rootDir>/test'],
  testRegex: '[.-]spec\\.ts$',
  runner: 'jest-light-runner/child-process',
  transform: {},
  setupFilesAfterEnv: ['./test/support/worker-setup.js'],
  globalSetup: './test/support/global-setup.js',
  globalTeardown: './test/support/global-teardown.js',
  maxWorkers: 2,
};

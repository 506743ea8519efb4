import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import ts from 'typescript-eslint';

const NODE_GLOBALS = ['process', 'console', 'fetch', 'performance', 'URL', 'FormData', 'Blob', 'Buffer'];
const BROWSER_GLOBALS = [
  ...['addEventListener', 'DataTransfer', 'prompt', 'sessionStorage', 'URLSearchParams'],
  'document',
  'location',
  'print',
  'setTimeout',
  'CSS',
  'DOMParser',
  'EventSource',
];

const THEME_GLOBALS = 'addEventListener clearTimeout history Image URLSearchParams'.split(' ');

export default defineConfig(
  globalIgnores(['**/dist', 'coverage', '**/.data', 'src/client/generated']),
  js.configs.recommended,
  ts.configs.strict,
  {
    files: ['**/*.js'],
    languageOptions: { globals: Object.fromEntries(NODE_GLOBALS.map((name) => [name, 'readonly'])) },
  },
  {
    files: ['{src,migrations,scripts}/**/*.ts', 'ormconfig.ts'],
    ignores: ['**/*.spec.ts'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      // DTOs and entities are classes only to carry decorators. They have no methods, so a plain object serves as one.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-misused-spread': 'off',
      'max-lines': ['error', 250],
    },
  },
  {
    files: ['themes/*/assets/*.js'],
    languageOptions: {
      globals: Object.fromEntries([...BROWSER_GLOBALS, ...THEME_GLOBALS].map((name) => [name, 'readonly'])),
    },
  },
  {
    files: ['src/web/assets/*.js'],
    languageOptions: { globals: Object.fromEntries(BROWSER_GLOBALS.map((name) => [name, 'readonly'])) },
  },
  // The examples' point is that the types hold without help.
  {
    files: ['examples/**/*.ts'],
    // These read another server's JSON, which has no types of ours.
    ignores: ['examples/shop/**/acme*.ts'],
    rules: { '@typescript-eslint/consistent-type-assertions': ['error', { assertionStyle: 'never' }] },
  },
  // A Nest module is an empty class with a decorator.
  { rules: { '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }] } },
  {
    // Generated migrations are long, and a released one is never split.
    files: ['migrations/*.ts'],
    rules: { 'max-lines': 'off' },
  },
);

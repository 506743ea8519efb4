/** The folders of core, from the bottom up. Each may import only those before it, so they form no circle. */
const CORE_FOLDERS = [
  'common',
  'validation',
  'config',
  'language',
  'telemetry',
  'theme',
  'access',
  'database',
  'messaging',
  'cache',
  'files',
  'http',
];

/** The modules that each module may import. One that is not listed may import only users. */
const MAY_USE = {
  users: [],
  catalog: ['users'],
  auth: ['users'],
  pricing: ['catalog', 'users'],
  orders: ['catalog', 'pricing', 'users'],
  carts: ['auth', 'catalog', 'orders', 'pricing', 'users'],
  payments: ['catalog', 'orders', 'pricing'],
  shipments: ['catalog', 'orders'],
  returns: ['orders', 'payments', 'shipments'],
  withdrawals: ['orders', 'payments', 'returns', 'users'],
  content: ['catalog', 'posts', 'product-files'],
  corrections: ['catalog', 'orders', 'payments', 'pricing'],
  invoices: ['orders', 'payments', 'pricing', 'store', 'users'],
  customers: ['orders', 'payments', 'returns', 'shipments', 'users'],
  audit: [
    'auth',
    'catalog',
    'content',
    'customers',
    'history-imports',
    'invoices',
    'orders',
    'payments',
    'pricing',
    'product-files',
    'returns',
    'shipments',
    'store',
    'users',
    'withdrawals',
  ],
  'product-files': ['catalog'],
  'history-imports': ['catalog', 'customers', 'orders', 'payments', 'pricing', 'product-files', 'shipments', 'users'],
  reports: ['orders', 'pricing'],
  notifications: ['auth', 'catalog', 'invoices', 'orders', 'payments', 'returns', 'shipments', 'users', 'withdrawals'],
  posts: ['users'],
  webhooks: [
    'catalog',
    'content',
    'invoices',
    'orders',
    'payments',
    'posts',
    'product-files',
    'returns',
    'shipments',
    'store',
    'users',
    'withdrawals',
  ],
  live: ['auth', 'catalog', 'orders', 'product-files', 'users'],
  store: ['catalog', 'orders', 'payments', 'pricing', 'shipments'],
  setup: ['catalog', 'store', 'users'],
};

/** Every chain of MAY_USE must end. dependency-cruiser itself sees only the circles between single files. */
function assertNoCircle(chain) {
  for (const next of MAY_USE[chain.at(-1)] ?? ['users']) {
    if (chain.includes(next)) throw new Error(`MAY_USE allows a circle: ${[...chain, next].join(' → ')}`);
    assertNoCircle([...chain, next]);
  }
}
for (const name of Object.keys(MAY_USE)) assertNoCircle([name]);

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const within = (modules) => `^src/modules/(${modules.join('|')})/`;

export default {
  forbidden: [
    forbid('no-circle', {}, { circular: true }),
    forbid('resolvable', {}, { couldNotResolve: true }),
    forbid('no-dev-dependency', {}, { dependencyTypes: ['npm-dev', 'npm-no-pkg'], pathNot: '@types/' }),
    forbid('core-knows-no-feature', { path: '^src/core/' }, { path: '^src/', pathNot: '^src/core/' }),
    ...CORE_FOLDERS.map((name, index) =>
      forbid(
        `imports-of-core-${name}`,
        { path: `^src/core/${name}/` },
        { path: '^src/core/', pathNot: `^src/core/(${CORE_FOLDERS.slice(0, index + 1).join('|')})/` },
      ),
    ),
    forbid(
      'core-folders-are-listed',
      {},
      { path: '^src/core/[^/]+/', pathNot: `^src/core/(${CORE_FOLDERS.join('|')})/` },
    ),
    forbid('web-looks-down', { path: '^src/web/' }, { path: '^src/', pathNot: '^src/(core|modules|web)/' }),
    forbid(
      'web-areas-stand-on-the-kit',
      { path: '^src/web/([^/]+)/' },
      { path: '^src/web/', pathNot: '^src/web/($1|kit)/' },
    ),
    forbid(
      'plugin-api-looks-down',
      { path: '^src/plugin-api/' },
      { path: '^src/', pathNot: '^src/(core|modules|plugin-api)/' },
    ),
    forbid('modules-look-down', { path: '^src/modules/' }, { path: '^src/', pathNot: '^src/(core|modules)/' }),
    forbid(
      'pages-call-services',
      { path: '^src/web/' },
      { path: '/(typeorm|pg)/|^src/core/database/(database|sql|unit-of-work)\\.ts$' },
    ),
    forbid(
      'operations-stand-on-core',
      { path: '^src/operations/' },
      { path: '^src/', pathNot: '^src/(core|operations)/' },
    ),
    forbid('client-stands-alone', { path: '^src/client/' }, { pathNot: '^src/client/|/openapi-fetch/' }),
    forbid('migrations-stand-alone', { path: '^migrations/' }, { path: '^src/' }),
    ...Object.entries(MAY_USE).map(([name, used]) =>
      forbid(
        `imports-of-${name}`,
        { path: within([name]) },
        { path: '^src/modules/', pathNot: within([name, ...used]) },
      ),
    ),
    forbid(
      'imports-of-unlisted-modules',
      { path: '^src/modules/([^/]+)/', pathNot: within(Object.keys(MAY_USE)) },
      { path: '^src/modules/', pathNot: '^src/modules/($1|users)/' },
    ),
    forbid(
      'repositories-are-private',
      { path: '^(src/modules/[^/]+/|src/cli/|src/plugin-api/|src/web/)' },
      { path: '\\.repository\\.ts$', pathNot: '^$1' },
    ),
    forbid('controllers-call-services', { path: '\\.controller\\.ts$' }, { path: '\\.repository\\.ts$|/typeorm/' }),
    forbid(
      'services-know-no-sql-or-http',
      { path: '^src/modules/.*\\.service\\.ts$' },
      { path: '/(typeorm|express|pg)/|^src/core/database/(database|sql)\\.ts$' },
    ),
  ],
  options: {
    exclude: '\\.spec\\.ts$',
    doNotFollow: 'node_modules',
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['tillhouse-source', 'import', 'require', 'node', 'default'],
    },
  },
};

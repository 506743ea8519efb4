/** The modules that each module may import. One that is not listed may import only users. */
const MAY_USE = {
  users: [],
  catalog: [],
  auth: ['users'],
  pricing: ['catalog'],
  orders: ['catalog', 'pricing', 'users'],
  payments: ['catalog', 'orders', 'pricing'],
  shipments: ['catalog', 'orders'],
  returns: ['orders', 'payments', 'shipments'],
  corrections: ['catalog', 'orders', 'payments', 'pricing'],
  audit: ['auth', 'catalog', 'orders', 'payments', 'pricing', 'product-files', 'returns', 'shipments', 'users'],
  'product-files': ['catalog'],
  reports: [],
  notifications: ['auth', 'catalog', 'orders', 'payments', 'returns', 'shipments', 'users'],
  posts: ['users'],
  webhooks: ['catalog', 'orders', 'payments', 'posts', 'product-files', 'returns', 'shipments', 'users'],
  live: ['auth', 'catalog', 'orders', 'product-files', 'users'],
  setup: ['catalog', 'orders', 'payments', 'pricing', 'shipments', 'users'],
};

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const within = (modules) => `^src/modules/(${modules.join('|')})/`;

export default {
  forbidden: [
    forbid('no-circle', {}, { circular: true }),
    forbid('resolvable', {}, { couldNotResolve: true }),
    forbid('no-dev-dependency', {}, { dependencyTypes: ['npm-dev', 'npm-no-pkg'], pathNot: '@types/' }),
    forbid('core-knows-no-feature', { path: '^src/core/' }, { path: '^src/', pathNot: '^src/core/' }),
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
      { path: '^(src/modules/[^/]+/|src/cli/|src/web/)' },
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
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};

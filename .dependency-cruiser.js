// Read by tools/check-imports.mjs. Which project may import which is in eslint.config.js.

/** @type {import('dependency-cruiser').IConfiguration} */
export default {
  forbidden: [
    {
      name: 'no-circle-of-files',
      severity: 'error',
      from: {},
      to: { circular: true },
    },
    {
      name: 'workstation-stays-small',
      comment: 'It is installed on every desk, and needs none of the servers’ frameworks.',
      severity: 'error',
      from: {
        path: ['^apps/workstation/', '^apps/cli/src/commands/workstation\\.ts$', '^apps/cli/src/desk/'],
      },
      to: { path: 'node_modules/(@temporalio|typeorm|kafkajs|@nestjs)/', reachable: true },
    },
    {
      name: 'no-unresolved-import',
      comment: 'The other rules cannot see past one.',
      severity: 'error',
      from: {},
      to: { couldNotResolve: true, path: '^(\\.|@nross/)', pathNot: '\\.gen$' },
    },
  ],
  options: {
    // Nothing imports a test, and a test may start its whole service.
    exclude: { path: '\\.(test|spec)\\.ts$' },
    doNotFollow: { path: 'node_modules' },
    // Imports of types count.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.base.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default'],
    },
    skipAnalysisNotInRules: true,
  },
};

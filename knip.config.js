export default {
  // Chains are optional peers that load on demand, as do a runner's matchers.
  rules: { optionalPeerDependencies: 'off' },
  workspaces: {
    '.': {
      // The programs that the docs name, and those that these start.
      entry: [
        'tools/*/{compare,compare-*,record,record-*,run,main,worker}.ts',
        'tools/alephium-api/{endurance,limits,tampering}.ts',
        'tools/alephium-suites/{loopback-only.cjs,cli-project/**/*.js}',
        'tools/bench/programs/*.ts',
        'tools/clarinet/{stacking,suites}.ts',
        'tools/clarity-vm/{fuzz,consensus/compare}.ts',
        'tools/chromia/postchain-client.ts',
        'tools/phantasma/{compiler-tests,fixtures,official,sdk,sources}.ts',
        'tools/ralph/{asset-scripts,projects,reference-specs}.ts',
        'tools/rell/{assertions,lookup,projects}.ts',
        'tools/stacks-projects/scenarios/*.ts',
        'tools/stacks-wire/openapi.ts',
        'tools/typed-data/vectors.ts',
      ],
      // These run in a project of another party's, beside code that is generated there.
      ignoreUnresolved: ['./generated/index.js', '../artifacts/ts'],
      ignoreDependencies: [
        '@changesets/config',
        // An install from a git URL gets only the root's, so they repeat the packages'. manifests.test.ts checks that.
        '@hono/node-server',
        '@noble/secp256k1',
        '@quoin/codegen',
        '@scure/bip32',
        '@scure/bip39',
        'chokidar',
        'commander',
        'diff-match-patch-es',
        'hono',
        'isows',
        'js-yaml',
        'picocolors',
        'smol-toml',
        'ts-morph',
        'ws',
      ],
    },
    'apps/examples': { entry: ['web/*/{main,worker}.ts'] },
    'packages/cli': { ignore: ['templates/**'] },
    // The Clarinet plugin gives these to vitest by their paths.
    'packages/test-kit': { entry: ['src/clarinet/{environment,sdk,setup}.ts'] },
  },
}

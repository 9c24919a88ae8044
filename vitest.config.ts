import { defineConfig } from 'vitest/config'

// Tests import sibling packages from source, so they need no build and report the lines that were written.
const conditions = ['quoin-source', 'node', 'import', 'default']

export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    include: ['{packages,apps,tools}/**/*.test.ts'],
    setupFiles: ['tools/seed-properties.ts'],
    // The default leaves one core idle, which is half of a small CI machine.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})

import { defineConfig } from 'vitest/config'

// Tests import sibling packages from source, so they need no build and report the lines that were written.
const conditions = ['quoin-source', 'node', 'import', 'default']

export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    include: ['{packages,apps,tools}/**/*.test.ts'],
    setupFiles: ['tools/seed-properties.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})

import { defineConfig } from '@quoin/cli'

export default defineConfig({
  // What `quoin deploy` gives each contract.
  deploy: {
    Counter: (_contracts, { deployer }) => ({ fields: { owner: deployer, count: 0n } }),
  },
})

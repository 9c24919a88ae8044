import { type Chain, checkDevnetOptions } from '@quoin/core/engine'
import { AlephiumDevnet } from './devnet/devnet.js'
import { artifacts, detect, loadProject } from './project/index.js'

/** Alephium, as the generator, the test kit and the command use it. What needs a network loads on demand. */
export const chain: Chain = {
  name: 'alephium',
  package: '@quoin/alephium',
  defaultPort: 22973,
  networks: {
    mainnet: { url: 'https://node.mainnet.alephium.org' },
    testnet: { url: 'https://node.testnet.alephium.org' },
  },
  detect,
  loadProject,
  artifacts,
  createLedger({ options = {} } = {}) {
    checkDevnetOptions(options)
    return new AlephiumDevnet()
  },
  createRepl: async (options) => (await import('./devnet/repl.js')).createRepl(options),
  runTests: async (files, paths) => (await import('./project/run-tests.js')).runTests(files, paths),
  connectDevnet: async (options) => (await import('./devnet/remote.js')).connectDevnet(options),
  createSigner: async (options) => (await import('./devnet/remote.js')).createSigner(options),
}

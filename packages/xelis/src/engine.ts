import { type Chain, checkDevnetOptions } from '@quoin/core/engine'
import { XelisDevnet } from './devnet/devnet.js'
import { artifacts, detect, loadProject } from './project/index.js'

/** XELIS, as the generator, the test kit and the command use it. What needs a network loads on demand. */
export const chain: Chain = {
  name: 'xelis',
  package: '@quoin/xelis',
  defaultPort: 8080,
  networks: { testnet: { url: 'https://testnet-node.xelis.io' } },
  secretVariable: 'QUOIN_WALLET',
  detect,
  loadProject,
  artifacts,
  createLedger({ options = {} } = {}) {
    checkDevnetOptions(options)
    return new XelisDevnet()
  },
  connectDevnet: async (options) => (await import('./devnet/remote.js')).connectDevnet(options),
  createSigner: async (options) => (await import('./devnet/remote.js')).createWalletSigner(options),
}

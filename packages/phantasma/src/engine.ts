import { type Chain, checkDevnetOptions } from '@quoin/core/engine'
import { PhantasmaDevnet } from './devnet/devnet.js'
import { artifacts, detect, loadProject } from './project/index.js'

export { disassemble } from './language/assembly/disassembler.js'
export { assemble } from './language/compile.js'

/** Phantasma, as the generator, the test kit and the command use it. What needs a network loads on demand. */
export const chain: Chain = {
  name: 'phantasma',
  package: '@quoin/phantasma',
  defaultPort: 5172,
  networks: {
    mainnet: { url: 'https://pharpc1.phantasma.info/rpc' },
    testnet: { url: 'https://testnet.phantasma.info/rpc' },
  },
  detect,
  loadProject,
  artifacts,
  createLedger({ options = {} } = {}) {
    checkDevnetOptions(options)
    return new PhantasmaDevnet()
  },
  connectDevnet: async (options) => (await import('./devnet/remote.js')).connectDevnet(options),
  createSigner: async (options) => (await import('./devnet/remote.js')).createSigner(options),
  isContractId: (text) => /^S3[1-9A-HJ-NP-Za-km-z]{45}$/.test(text),
  fetchContract: async (address, options) => (await import('./project/deployed.js')).fetchContract(address, options),
}

import { checkCounts } from '@quoin/core/adapter'
import { type Chain, checkDevnetOptions } from '@quoin/core/engine'
import { isRid } from './client/addresses.js'
import { ChromiaDevnet } from './devnet/devnet.js'
import { artifacts, loadProject } from './project/contracts.js'
import { detect } from './project/load.js'

const remote = () => import('./devnet/remote.js')

/** Chromia, as the generator, the test kit and the command use it. */
export const chain: Chain = {
  name: 'chromia',
  package: '@quoin/chromia',
  defaultPort: 7740,
  networks: {
    mainnet: { url: 'https://system.chromaway.com' },
    testnet: { url: 'https://node0.testnet.chromia.com:7740' },
  },
  detect,
  loadProject,
  artifacts,
  createLedger({ options = {} } = {}) {
    checkDevnetOptions(options, 'stepLimit')
    checkCounts(options, { stepLimit: 1 })
    return new ChromiaDevnet(options.stepLimit === undefined ? undefined : Number(options.stepLimit))
  },
  runTests: async (files, paths) => (await import('./project/run-tests.js')).runTests(files, paths),
  connectDevnet: async (options) => (await remote()).connectDevnet(options),
  createSigner: async (options) => (await remote()).createSigner(options),
  isContractId: isRid,
  fetchContract: async (id, options) => (await remote()).fetchContract(id, options),
}

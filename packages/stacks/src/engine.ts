import type { Chain } from '@quoin/core/engine'
import { StacksDevnet } from './devnet/devnet.js'
import { networks } from './devnet/networks.js'
import { contractIdOf } from './project/ids.js'
import { artifacts, detect, loadProject } from './project/index.js'

/** Stacks, as the generator, the test kit and the command use it. What needs a network or a terminal loads on demand. */
export const chain: Chain = {
  name: 'stacks',
  package: '@quoin/stacks',
  defaultPort: 3999,
  networks,
  detect,
  loadProject,
  artifacts,
  createLedger: (options = {}) => new StacksDevnet(options),
  createRepl: async (options) => (await import('./devnet/repl.js')).createRepl(options),
  connectDevnet: async (options) => (await import('./devnet/remote.js')).connectDevnet(options),
  createSigner: async (options) => (await import('./devnet/remote.js')).createSigner(options),
  isContractId: (text) => contractIdOf(text) !== undefined,
  fetchContract: async (id, options) => (await import('./devnet/fetching.js')).fetchContract(id, options),
  fetchRequirements: async (project, options) =>
    (await import('./devnet/fetching.js')).fetchRequirements(project, options),
}

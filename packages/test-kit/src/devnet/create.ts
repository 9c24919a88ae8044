import { type ChainName, loadChain } from '@quoin/chains'
import { getBalance, QuoinError, type Signer } from '@quoin/core'
import { checkCounts, checkOptionNames, toAddress, toAmount } from '@quoin/core/adapter'
import type { HttpHandler, Version } from '@quoin/core/engine'
import { printable } from '@quoin/serialization'
import { platform } from '#host'
import { observe } from '../reports/observers.js'
import { formatTrace } from '../trace/format.js'
import { accountNames, checkAccountName } from './accounts.js'
import { toMilliseconds } from './duration.js'
import { expose, setState, unitTest } from './internals.js'
import { deployProject, readProject, type Target } from './project.js'
import { createProvider, createSigner } from './provider.js'
import { Runner } from './runner.js'
import type { Devnet, DevnetOptions, Snapshot } from './types.js'

/** The most blocks that one call mines or replaces. */
const MAX_BLOCKS = 1_000_000

function checkBlocks(name: string, count: number): void {
  checkCounts({ [name]: count }, { [name]: 1 })
  if (count > MAX_BLOCKS) throw new QuoinError('INVALID_OPTION', `${name} is at most ${MAX_BLOCKS}`, { option: name })
}

/** Tells subscribers in the process of what requests change, and sockets of every change. */
function notifying(handle: HttpHandler, runner: Runner): HttpHandler {
  const socket: HttpHandler['socket'] = (path, send) => {
    const end = handle.socket?.(path, send)
    if (!end) return undefined
    const receive = (text: string): void => {
      end.receive(text)
      runner.afterRequest()
    }
    return { ...end, receive, close: runner.onChange(end.changed) }
  }
  return Object.assign(
    (request: Request) => handle(request).finally(() => runner.afterRequest()),
    handle.socket && { socket },
  )
}

/** Starts a chain in this process. The same calls give the same ids, heights, times and costs on every run. */
export async function createDevnet<Name extends ChainName>(
  name: Name,
  options: DevnetOptions = {},
): Promise<Devnet<Name>> {
  const { project, observe: observers = [], onDebug = (text) => console.log(printable(text)), ...own } = options
  checkOptionNames({ onDebug }, ['onDebug'], 'createDevnet')
  if (!Array.isArray(observers)) {
    throw new QuoinError('INVALID_OPTION', 'createDevnet: observe must be a list of reports', { option: 'observe' })
  }
  const chain = await loadChain(name)
  const ledger = chain.createLedger({
    files: platform.files,
    cache: platform.cacheFolder(name),
    project: project === undefined ? undefined : readProject(chain, project),
    options: own,
  })
  observe(ledger, observers)
  const { dialect, journal } = ledger
  const runner = new Runner(ledger, onDebug)
  runner.label(`asset ${dialect.nativeAsset}`, dialect.nativeSymbol ?? dialect.nativeAsset)
  const provider = createProvider(name, runner)
  const accounts = new Map<string, Signer<Name>>()
  const versions = new WeakMap<Snapshot, Version>()

  /** A signer that a test holds stays funded, also where the devnet goes back to before it was named. */
  const refund = (): void => {
    for (const account of accounts.keys()) ledger.account(account)
  }

  const target: Target<Name> = {
    prepare: (loaded) => ledger.prepare?.(loaded),
    deployer({ deployer }) {
      if (deployer === undefined) return devnet.account('deployer')
      const funds = ledger.balance(devnet.account('deployer').address, dialect.nativeAsset)
      if (ledger.balance(deployer, dialect.nativeAsset) === 0n) devnet.setBalance(deployer, funds)
      runner.label(deployer, 'deployer')
      return devnet.impersonate(deployer)
    },
    install: (artifact, address) => runner.install(artifact, address),
  }

  const devnet: Devnet<Name> = {
    chain: name,
    provider,
    get automine() {
      return runner.automine
    },
    get block() {
      const { id, height, time } = ledger.head()
      return { id, height, time }
    },

    account(account) {
      checkAccountName(account)
      const signer = accounts.get(account) ?? createSigner(provider, runner, ledger.account(account))
      accounts.set(account, signer)
      accountNames.set(signer.address, account)
      runner.label(signer.address, account)
      return signer
    },
    impersonate: (address) => createSigner(provider, runner, toAddress(address, dialect, 'impersonate')),
    balance: (owner, asset) => getBalance(provider, owner, { asset }),

    async deployProject(path, deployOptions) {
      runner.refusePending('deploy a project')
      const [before, { automine }] = [journal.snapshot(), runner]
      runner.automine = true
      try {
        return await deployProject(chain, target, path, deployOptions)
      } catch (error) {
        runner.restore(before)
        refund()
        throw error
      } finally {
        runner.automine = automine
      }
    },

    snapshot() {
      runner.refusePending('take a snapshot')
      const snapshot = { height: ledger.head().height }
      versions.set(snapshot, journal.snapshot())
      return snapshot
    },
    revert(snapshot) {
      const version = versions.get(snapshot)
      if (!version) throw new QuoinError('INVALID_ARGUMENT', 'revert takes a snapshot of this devnet', { path: '' })
      runner.restore(version)
      refund()
    },
    mine(count = 1) {
      checkBlocks('count', count)
      runner.mine(() => ledger.mine(count))
    },
    advanceTime(duration) {
      const milliseconds = toMilliseconds(duration)
      if (runner.hasPending) devnet.mine()
      runner.mine(() => ledger.advanceTime(milliseconds))
    },
    setAutomine(on) {
      if (typeof on !== 'boolean')
        throw new QuoinError('INVALID_ARGUMENT', 'setAutomine takes true or false', { path: 'on' })
      if (on && runner.hasPending) devnet.mine()
      runner.automine = on
    },
    reorg(depth) {
      checkBlocks('depth', depth)
      runner.reorg(depth)
      refund()
    },

    setBalance(owner, amount, asset = dialect.nativeAsset) {
      const address = toAddress(owner, dialect, 'setBalance')
      runner.atomically(() => ledger.setBalance(address, asset, toAmount(amount, 'setBalance')))
    },
    setState: (handle, ...entry) => setState(runner, handle, entry),
    // These two build their results from the ABI, which `Spec` is as types.
    expose: (contract) => expose(contract as never) as never,
    unitTest: async (deploy, fn, given) => unitTest(runner, deploy, fn, given) as never,

    formatTrace: ({ trace }) => (trace ? formatTrace(trace, runner.labels) : ''),
    async serve(serveOptions = {}) {
      checkOptionNames(serveOptions, ['port', 'host'], 'serve')
      // Node would take any other text as the path of a socket file.
      checkCounts(serveOptions, { port: 0 })
      return platform.serve(notifying(await ledger.handler(), runner), serveOptions)
    },
  }
  return devnet
}

import { checkDevnetOptions, type Host, type LedgerOptions, type Project } from '@quoin/core/engine'
import { LATEST_EPOCH } from '@quoin/serialization/clarity/internal'
import { invalidOption } from '../client/options.js'
import { MAINNET, TESTNET } from '../client/transaction/types.js'
import type { ChainstateOptions } from '../ledger/chainstate.js'
import { StacksLedger } from '../ledger/ledger.js'
import { cachedContract, type ProjectSettings } from '../project/index.js'
import { epochChoices, epochOf } from '../project/manifest.js'
import { CLARINET_ACCOUNTS, INITIAL_BALANCE } from './accounts.js'

export function settingsOf(project: Project | undefined): ProjectSettings | undefined {
  // This package's `loadProject` made it.
  return project?.settings as ProjectSettings | undefined
}

/** Looks in a project's cache, then in `laterCaches` as they are by then, then in the user's. */
export function libraryOf(
  { files, cache }: Host,
  projectCache: string | undefined,
  laterCaches: Iterable<string> = [],
): ChainstateOptions['library'] {
  const folders = () => [projectCache ?? '.cache', ...laterCaches, ...(cache === undefined ? [] : [cache])]
  return files && ((id) => cachedContract(files, folders(), id))
}

/** A new chain, on which the project's accounts are funded, or else Clarinet's default ones. */
export function startLedger(
  { project, options = {}, ...host }: LedgerOptions,
  laterCaches?: Iterable<string>,
): StacksLedger {
  checkDevnetOptions(options, 'epoch', 'network', 'readOnlyLimit')
  const { network = 'testnet', readOnlyLimit = true } = options
  const epoch = epochOf(options.epoch ?? LATEST_EPOCH)
  if (epoch === undefined) throw invalidOption('epoch', `expected ${epochChoices()}`)
  if (network !== 'testnet' && network !== 'mainnet') throw invalidOption('network', "expected 'testnet' or 'mainnet'")
  if (typeof readOnlyLimit !== 'boolean') throw invalidOption('readOnlyLimit', 'expected true or false')

  const settings = settingsOf(project)
  const library = libraryOf(host, settings?.cache, laterCaches)
  const ledger = new StacksLedger({ epoch, network: network === 'mainnet' ? MAINNET : TESTNET, readOnlyLimit, library })
  const { accounts } = ledger.chain
  if (settings?.accounts.length)
    for (const { address, balance } of settings.accounts) accounts.mint(address, BigInt(balance))
  else for (const address of CLARINET_ACCOUNTS) accounts.mint(address, INITIAL_BALANCE)
  return ledger
}

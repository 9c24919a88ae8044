import { GROUP_COUNT, groupOf, scriptHint } from '@quoin/serialization/ralph/internal'
import { groupOfHint } from '../../client/transaction/codec.js'
import type { OutputRef, Owner } from '../../client/transaction/types.js'
import { MAX_GAS_PER_TRANSACTION } from '../../vm/index.js'
import type { BlockFlow } from '../block-flow.js'
import { cannotBuild } from '../errors.js'
import { MAX_OUTPUTS } from '../limits.js'
import type { Utxo } from '../utxos.js'
import { checkDestinations, type Destination, needOf, pay, remainderOf } from './assembly.js'
import { Coins, type Draft } from './coins.js'
import { checkEstimate, checkGas, type GasOptions, gasEstimator, priceOf } from './pricing.js'
import { type Selection, select } from './selection.js'

export interface TransferOptions extends GasOptions {
  /** The outputs to spend. Picked by the ledger if absent. */
  readonly utxos?: readonly OutputRef[] | undefined
}

function find(flow: BlockFlow, refs: readonly OutputRef[]): (Utxo | undefined)[] {
  if (refs.some(({ hint }) => (hint & 1) === 0)) throw cannotBuild('Selected UTXOs must be of asset type')
  if (new Set(refs.map(({ hint }) => groupOfHint(hint))).size > 1) {
    throw cannotBuild('Selected UTXOs are not from the same group')
  }
  return refs.map(({ hint, key }) => {
    const utxo = flow.utxos.get(key)
    return utxo && scriptHint(utxo.lockupScript) === hint ? utxo : undefined
  })
}

/** Exactly the named outputs, with the gas for paying so many destinations and one change output from them. */
export function selectNamed(coins: Coins, refs: readonly OutputRef[], payments: number, gas?: number): Selection {
  if (refs.length === 0) throw cannotBuild('Empty UTXOs')
  const utxos = find(coins.flow, refs).filter((utxo) => utxo !== undefined)
  if (utxos.length < refs.length) throw cannotBuild('Can not find all selected UTXOs')
  return { utxos, gasAmount: gas ?? checkEstimate(gasEstimator(coins)(utxos.length, payments + 1)) }
}

/** One transaction, which can pay the sender's group and one other. */
export function buildTransfer(
  coins: Coins,
  destinations: readonly Destination[],
  options: TransferOptions = {},
): Draft {
  checkDestinations(coins.group, destinations)
  checkGas(options)
  const { utxos, gasAmount } = options.utxos
    ? selectNamed(coins, options.utxos, destinations.length, options.gasAmount)
    : select(coins, needOf(destinations), options)
  return pay({ owner: coins.owner, utxos }, destinations, checkEstimate(gasAmount), priceOf(options))
}

/** Group by group, in batches that leave room for a change output. */
function batchesOf(destinations: readonly Destination[]): Destination[][] {
  const batches: Destination[][] = []
  for (let group = 0; group < GROUP_COUNT; group++) {
    let room = 0
    for (const destination of destinations.filter(({ lockupScript }) => groupOf(lockupScript) === group)) {
      const size = destination.tokens.length + 1
      if (size > room) {
        batches.push([])
        room = MAX_OUTPUTS - 1
      }
      batches.at(-1)?.push(destination)
      room -= size
    }
  }
  return batches
}

/** As many transactions as it takes to pay addresses of any groups. Each may spend the change of those before it. */
export function buildTransfers(
  flow: BlockFlow,
  owner: Owner,
  destinations: readonly Destination[],
  { utxos: refs = [], gasPrice }: Omit<TransferOptions, 'gasAmount'> = {},
): Draft[] {
  const found = find(flow, refs)
  const missing = refs.filter((_, index) => !found[index]).map(({ key }) => key)
  if (missing.length > 0) throw cannotBuild(`Selected input UTXOs are not available: ${missing.join(', ')}`)
  let coins = new Coins(flow, owner, [], refs.length > 0 ? new Set(refs.map(({ key }) => key)) : undefined)

  const price = priceOf({ gasPrice })
  const available = coins.list()
  if (available.length === 0 || destinations.length === 0)
    throw cannotBuild('Both inputs and outputs must be specified')
  const outputCount = destinations.reduce((count, { tokens }) => count + tokens.length + 1, 1)
  remainderOf(available, destinations, price * BigInt(gasEstimator(coins)(available.length, outputCount)))

  const drafts: Draft[] = []
  const batches = batchesOf(destinations)
  for (let batch = batches.shift(); batch; batch = batches.shift()) {
    checkDestinations(coins.group, batch)
    const { utxos, gasAmount } = select(coins, needOf(batch), { gasPrice })
    if (gasAmount > MAX_GAS_PER_TRANSACTION && batch.length > 1) {
      batches.unshift(batch.slice(0, batch.length >> 1), batch.slice(batch.length >> 1))
      continue
    }
    const draft = pay({ owner, utxos }, batch, checkEstimate(gasAmount), price)
    drafts.push(draft)
    coins = coins.after([draft])
  }
  return drafts
}

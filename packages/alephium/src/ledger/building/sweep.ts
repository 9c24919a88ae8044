import { equalLockupScripts, type LockupScript } from '@quoin/serialization/ralph/internal'
import { ALPH_ID, DUST_AMOUNT } from '../../vm/index.js'
import { totalOf } from '../assets.js'
import { attempt, cannotBuild, LedgerError } from '../errors.js'
import { MAX_INPUTS, MAX_UTXOS_READ } from '../limits.js'
import { assetOf, type Utxo } from '../utxos.js'
import { dustFor, pay } from './assembly.js'
import type { Coins, Draft } from './coins.js'
import { checkGas, type GasOptions, gasEstimator, priceOf } from './pricing.js'
import { Basket, inEitherOrder } from './selection.js'
import { inTokenOrder } from './token-order.js'

export interface Sweep extends GasOptions {
  readonly to: LockupScript
  readonly lockTime?: bigint | undefined
  /** Only outputs with less ALPH than this are swept. */
  readonly below?: bigint | undefined
  /** At most this many outputs are swept. */
  readonly limit?: number | undefined
  readonly alphOnly?: boolean | undefined
}

function inBatches(utxos: readonly Utxo[], size: number): Utxo[][] {
  return Array.from({ length: Math.ceil(utxos.length / size) }, (_, at) => utxos.slice(at * size, (at + 1) * size))
}

/** A given gas amount is only a ceiling here. */
function withinCeiling(gas: number, { gasAmount = gas }: Sweep): number {
  if (gasAmount < gas) throw cannotBuild(`The specified gas amount is not enough, estimated gas: ${gas}`)
  return gas
}

function sweepTokens(coins: Coins, sweep: Sweep, tokenUtxos: readonly Utxo[], alph: readonly Utxo[]): Draft {
  const { to: lockupScript, lockTime } = sweep
  const { tokens } = totalOf(tokenUtxos)
  const gasPrice = priceOf(sweep)
  const estimate = gasEstimator(coins)
  const outputCount = tokens.length + 1
  const basket = new Basket(alph)
  for (const utxo of tokenUtxos) basket.put(utxo)
  const gas = attempt(() =>
    basket.coverWithFee(dustFor(outputCount), gasPrice, (count) => estimate(count, outputCount)),
  )
  if (gas instanceof LedgerError) throw cannotBuild('Not enough ALPH for gas fee in sweeping')
  const amount = basket.amount - gasPrice * BigInt(withinCeiling(gas, sweep))
  const tokenHome = sweep.alphOnly ? { lockupScript: coins.owner.lockupScript } : { lockupScript, lockTime }
  const destinations = [
    { ...tokenHome, amount: DUST_AMOUNT, tokens },
    { lockupScript, lockTime, amount: amount - dustFor(tokens.length), tokens: [] },
  ]
  return pay({ owner: coins.owner, utxos: basket.utxos }, destinations, gas, gasPrice)
}

function sweepAlph(coins: Coins, sweep: Sweep, utxos: readonly Utxo[]): Draft {
  // The node cannot price this for a Schnorr address, though it can a sweep of tokens.
  if (coins.owner.unlockScript.kind === 'p2sh') throw cannotBuild('Error estimating gas for P2SH script')
  const gasPrice = priceOf(sweep)
  const gas = withinCeiling(gasEstimator(coins)(utxos.length, 1), sweep)
  const amount = totalOf(utxos).amount - gasPrice * BigInt(gas)
  if (amount < 0n) throw cannotBuild('Not enough ALPH for transaction output in sweeping')
  const destination = { lockupScript: sweep.to, lockTime: sweep.lockTime, amount, tokens: [] }
  return pay({ owner: coins.owner, utxos }, [destination], gas, gasPrice)
}

/**
 * Transactions that send all of an address's unlocked outputs to one address. Sent to itself, they merge its outputs.
 * As on a node, what cannot pay its fee is left behind, and that is an error only if nothing can.
 */
export function buildSweep(coins: Coins, sweep: Sweep): Draft[] {
  checkGas(sweep)
  const isMerge = equalLockupScripts(sweep.to, coins.owner.lockupScript) && sweep.lockTime === undefined
  const listed = coins.list()
  const swept = listed
    .toSorted((a, b) => Number(coins.hasJustArrived(a)) - Number(coins.hasJustArrived(b)) || (a.key < b.key ? -1 : 1))
    .slice(0, Math.max(0, sweep.limit ?? MAX_UTXOS_READ))
    .filter(({ amount }) => sweep.below === undefined || amount < sweep.below)
  const byAsset = new Map<string, Utxo[]>(swept.map((utxo) => [assetOf(utxo), []]))
  for (const utxo of swept) byAsset.get(assetOf(utxo))?.push(utxo)
  const sweptAlph = new Set(byAsset.get(ALPH_ID))
  byAsset.delete(ALPH_ID)
  const tokenUtxos = inTokenOrder([...byAsset], ([id]) => id).flatMap(([, utxos]) =>
    (isMerge ? utxos.length > 1 : !sweep.alphOnly) ? utxos : [],
  )
  let alph = listed.filter((utxo) => sweptAlph.has(utxo))

  const drafts: Draft[] = []
  const tokenProblem = attempt(() => {
    for (const batch of inBatches(tokenUtxos, MAX_INPUTS / 2)) {
      const draft = inEitherOrder((descending) =>
        sweepTokens(coins, sweep, batch, descending ? alph.toReversed() : alph),
      )
      drafts.push(draft)
      alph = alph.filter((utxo) => !draft.spent.includes(utxo))
    }
  })
  const alphProblem = attempt(() => {
    for (const batch of inBatches(alph, MAX_INPUTS)) {
      if (!isMerge || batch.length > 1) drafts.push(sweepAlph(coins, sweep, batch))
    }
  })
  const problem = [tokenProblem, alphProblem].find((result) => result instanceof LedgerError)
  if (problem && drafts.length === 0) throw problem
  return drafts
}

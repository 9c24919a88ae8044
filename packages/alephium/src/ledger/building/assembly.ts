import { groupOf, type LockupScript, scriptHint, U256_MAX } from '@quoin/serialization/ralph/internal'
import { createTransaction } from '../../client/transaction/codec.js'
import type { AssetOutput, Input, Owner, TxScript } from '../../client/transaction/types.js'
import { type Assets, assetOutputs, DUST_AMOUNT } from '../../vm/index.js'
import { amountOf, excessOf, totalOf, withMessage } from '../assets.js'
import { cannotBuild } from '../errors.js'
import { MAX_ALPH, MAX_INPUTS, MAX_OUTPUTS, NETWORK_ID } from '../limits.js'
import type { Utxo } from '../utxos.js'
import type { Draft } from './coins.js'
import { checkFee } from './pricing.js'
import type { Need } from './selection.js'

/** A payment. Its ALPH includes the dust that its tokens need, and is raised to that if it is less. */
export interface Destination extends Assets {
  readonly lockupScript: LockupScript
  readonly lockTime?: bigint | undefined
  readonly message?: Uint8Array | undefined
}

export const dustFor = (outputs: number): bigint => DUST_AMOUNT * BigInt(outputs)
export const larger = (left: bigint, right: bigint): bigint => (left > right ? left : right)
export const smaller = (left: bigint, right: bigint): bigint => (left < right ? left : right)

/** An output for each token, and one for the rest of the ALPH, which is raised to the dust amount. */
export function outputsFor({ amount, tokens, lockupScript, lockTime, message }: Destination): AssetOutput[] {
  const tokenDust = dustFor(tokens.length)
  const raised = amount > tokenDust ? larger(amount, tokenDust + DUST_AMOUNT) : tokenDust
  const outputs = assetOutputs(lockupScript, { amount: raised, tokens }, lockTime) ?? []
  return outputs.map((output) => withMessage(output, message))
}

/** Checks that one transaction can pay them all. */
export function checkDestinations(group: number, destinations: readonly Destination[]): void {
  if (destinations.length === 0) throw cannotBuild('Zero transaction outputs')
  if (destinations.length > MAX_OUTPUTS)
    throw cannotBuild(`Too many transaction outputs, maximal value: ${MAX_OUTPUTS}`)
  const groups = new Set([group, ...destinations.map(({ lockupScript }) => groupOf(lockupScript))])
  if (groups.size > 2) throw cannotBuild('Different groups for transaction outputs')
  const { amount, tokens } = totalOf(destinations)
  if (amount > MAX_ALPH) throw cannotBuild('ALPH amount overflow')
  const overflowing = tokens.find((token) => token.amount > U256_MAX)
  if (overflowing) throw cannotBuild(`Amount overflow for token ${showToken(overflowing.id)}`)
}

/** What the payments take, with room for change in every asset. */
export function needOf(destinations: readonly Destination[]): Need {
  const outputs = destinations.flatMap(outputsFor)
  const { amount, tokens } = totalOf(outputs)
  const changeCount = tokens.length + 1
  return { amount: amount + dustFor(changeCount), tokens, outputCount: outputs.length + changeCount }
}

export function paymentsFor(destinations: readonly Destination[]): AssetOutput[] {
  if (destinations.some(({ amount, tokens }) => amount < DUST_AMOUNT && tokens.length === 0)) {
    throw cannotBuild('Tx output value is too small, avoid spreading dust')
  }
  if (destinations.some(({ tokens }) => tokens.some(({ amount }) => amount === 0n))) {
    throw cannotBuild('Value is Zero for one or many tokens in the transaction output')
  }
  return destinations.flatMap(outputsFor)
}

const showToken = (id: string): string => `TokenId(hex"${id}")`

/** What inputs have left after some payments and a fee. */
export function remainderOf(spent: readonly Assets[], payments: readonly Assets[], fee: bigint): Assets {
  const given = totalOf(spent)
  const paid = totalOf(payments)
  if (given.amount < paid.amount) throw cannotBuild('Not enough balance')
  if (given.amount < paid.amount + fee) throw cannotBuild('Not enough balance for gas fee')
  const lacking = excessOf(paid, given).tokens
  const absent = lacking.filter(({ id }) => amountOf(given.tokens, id) === 0n).map(({ id }) => showToken(id))
  if (absent.length > 0) throw cannotBuild(`New tokens found in outputs: Set(${absent.join(', ')})`)
  if (lacking[0]) throw cannotBuild(`Not enough balance for token ${showToken(lacking[0].id)}`)
  return excessOf(given, { amount: paid.amount + fee, tokens: paid.tokens })
}

export function changeFor(owner: LockupScript, remainder: Assets): AssetOutput[] {
  const outputs = assetOutputs(owner, remainder)
  if (outputs) return outputs.map((output) => withMessage(output))
  const { amount, tokens } = remainder
  const tokenDust = dustFor(tokens.length)
  const kinds = tokens.length === 0 ? 'ALPH' : amount < tokenDust ? 'token' : 'ALPH and token'
  const expected = amount < tokenDust ? tokenDust : tokenDust + DUST_AMOUNT
  throw cannotBuild(`Not enough ALPH for ${kinds} change output, expected ${expected}, got ${amount}`)
}

/** One owner's part of a transaction's inputs. */
export interface Spending {
  readonly owner: Owner
  readonly utxos: readonly Utxo[]
}

function inputsOf({ owner, utxos }: Spending): Input[] {
  return utxos.map(({ key, lockupScript }, index) => ({
    ref: { hint: scriptHint(lockupScript), key },
    unlockScript: index === 0 ? owner.unlockScript : { kind: 'same-as-previous' },
  }))
}

export function assemble(
  spendings: readonly Spending[],
  fixedOutputs: readonly AssetOutput[],
  gasAmount: number,
  gasPrice: bigint,
  script?: TxScript,
): Draft {
  const spent = spendings.flatMap(({ utxos }) => utxos)
  if (spent.length > MAX_INPUTS) {
    throw cannotBuild(
      'Too many inputs for the transfer, consider to reduce the amount to send, or use the `sweep-address` endpoint to consolidate the inputs first',
    )
  }
  if (new Set(spent.map(({ key }) => key)).size < spent.length) throw cannotBuild('Inputs not unique')
  if (fixedOutputs.length > MAX_OUTPUTS) {
    throw cannotBuild('Too many outputs for the transfer, consider to reduce the amount to send.')
  }
  checkFee(gasAmount, gasPrice)
  const inputs = spendings.flatMap(inputsOf)
  const fields = { version: 0, networkId: NETWORK_ID, script, gasAmount, gasPrice, inputs, fixedOutputs }
  return { transaction: createTransaction(fields), spent }
}

/** Pays the destinations and the fee from the given outputs, and gives the rest back. */
export function pay(spending: Spending, destinations: readonly Destination[], gas: number, gasPrice: bigint): Draft {
  const payments = paymentsFor(destinations)
  const change = changeFor(spending.owner.lockupScript, remainderOf(spending.utxos, payments, gasPrice * BigInt(gas)))
  return assemble([spending], [...payments, ...change], gas, gasPrice)
}

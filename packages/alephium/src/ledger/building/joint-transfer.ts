import { equalLockupScripts, formatAddress } from '@quoin/serialization/ralph/internal'
import type { Owner } from '../../client/transaction/types.js'
import { GAS } from '../../vm/index.js'
import { excessOf, totalOf } from '../assets.js'
import type { BlockFlow } from '../block-flow.js'
import { cannotBuild, invalidRequest } from '../errors.js'
import { basicGas, plainKey, signatureGas } from '../gas.js'
import { MIN_GAS_PER_TRANSACTION } from '../limits.js'
import {
  assemble,
  changeFor,
  checkDestinations,
  type Destination,
  needOf,
  paymentsFor,
  remainderOf,
} from './assembly.js'
import { Coins, type Draft } from './coins.js'
import { checkGas, priceOf } from './pricing.js'
import { type Selection, select } from './selection.js'
import { selectNamed, type TransferOptions } from './transfer.js'

/** One of several addresses of a group that pay in one transaction. */
export interface Payer extends Omit<TransferOptions, 'gasPrice'> {
  readonly owner: Owner
  readonly destinations: readonly Destination[]
}

/** Payments to one address become one, unless they have a lock time or a message. */
function merged(destinations: readonly Destination[]): Destination[] {
  const byAddress = new Map<string, Destination[]>()
  for (const destination of destinations) {
    const address = formatAddress(destination.lockupScript)
    byAddress.set(address, [...(byAddress.get(address) ?? []), destination])
  }
  const isPlain = ({ lockTime, message }: Destination): boolean => lockTime === undefined && message === undefined
  return [...byAddress.values()].flatMap((all) => {
    const plain = all.filter(isPlain)
    const sum = plain[0] ? [{ lockupScript: plain[0].lockupScript, ...totalOf(plain) }] : []
    return [...sum, ...all.filter((destination) => !isPlain(destination))]
  })
}

/** Each pays for its own inputs and change, and an equal part of the rest; the first also pays what does not divide. */
function shareOfGas(
  payers: readonly Payer[],
  payer: Payer,
  { utxos, gasAmount }: Selection,
  sharedGas: number,
): number {
  const changeCount = 1 + excessOf(totalOf(utxos), totalOf(payer.destinations)).tokens.length
  const ownGas = utxos.length * GAS.input + changeCount * GAS.output + signatureGas(plainKey(new Uint8Array(33)))
  const share = Math.min(gasAmount, ownGas + Math.floor(sharedGas / payers.length))
  if (payers.length === 1) return Math.max(share, MIN_GAS_PER_TRANSACTION)
  return payer === payers[0] ? share + (sharedGas % payers.length) : share
}

function checkPayers(payers: readonly Payer[], groups: readonly number[]): void {
  const addresses = payers.map(({ owner }) => owner.lockupScript)
  if (addresses.some((address, index) => addresses.findIndex((other) => equalLockupScripts(other, address)) < index)) {
    throw invalidRequest('Some addresses defined multiple time')
  }
  if (new Set(groups).size > 1) throw cannotBuild('Different groups for transaction inputs')
  if (new Set(payers.map(({ gasAmount }) => gasAmount === undefined)).size > 1) {
    throw cannotBuild('Missing `gasAmount` in some inputs')
  }
}

export function buildJointTransfer(flow: BlockFlow, payers: readonly Payer[], gasPrice = priceOf({})): Draft {
  const parties = payers.map((payer) => ({ payer, coins: new Coins(flow, payer.owner) }))
  const groups = parties.map(({ coins }) => coins.group)
  if (groups[0] === undefined) throw invalidRequest('Empty list of input')
  checkPayers(payers, groups)
  const destinations = merged(payers.flatMap((payer) => payer.destinations))
  checkDestinations(groups[0], destinations)
  const need = needOf(destinations)
  const dust = need.amount - totalOf(destinations).amount
  const sharedGas = basicGas(0, destinations.length + need.tokens.length)

  const parts = parties.map(({ payer, coins }) => {
    const paid = totalOf(payer.destinations)
    const selection = payer.utxos
      ? selectNamed(coins, payer.utxos, destinations.length, payer.gasAmount)
      : select(coins, { ...need, ...paid, amount: paid.amount + dust }, { gasAmount: payer.gasAmount, gasPrice })
    const gas = payer.gasAmount ?? shareOfGas(payers, payer, selection, sharedGas)
    return { owner: payer.owner, utxos: selection.utxos, paid, gas }
  })
  const gasAmount = parts.reduce((sum, { gas }) => sum + gas, 0)
  checkGas({ gasAmount, gasPrice })
  const change = parts.flatMap(({ owner, utxos, paid, gas }) =>
    changeFor(owner.lockupScript, remainderOf(utxos, [paid], gasPrice * BigInt(gas))),
  )
  const draft = assemble(parts, [...paymentsFor(destinations), ...change], gasAmount, gasPrice)
  // Dust that a payment was raised by is nobody's to pay, which shows here.
  remainderOf(draft.spent, draft.transaction.fixedOutputs, gasPrice * BigInt(gasAmount))
  return draft
}

import type { PublicKey } from '@quoin/serialization/ralph/internal'
import type { UnlockScript } from '../../client/transaction/types.js'
import { GAS, MAX_GAS_PER_TRANSACTION, MIN_GAS_PRICE, runAssetScript, showAlph } from '../../vm/index.js'
import { cannotBuild, invalidRequest } from '../errors.js'
import { assetScriptGas, basicGas, plainKey, signatureGas } from '../gas.js'
import { COINBASE_GAS_PRICE, MAX_ALPH, MIN_GAS_PER_TRANSACTION } from '../limits.js'
import { standInSignatures } from '../witnesses.js'
import type { Coins } from './coins.js'

export interface GasOptions {
  /** Estimated if absent. */
  readonly gasAmount?: number | undefined
  readonly gasPrice?: bigint | undefined
}

export const priceOf = (options: GasOptions): bigint => options.gasPrice ?? MIN_GAS_PRICE

export function checkGas({ gasAmount, gasPrice = MIN_GAS_PRICE }: GasOptions): void {
  const refuse = (what: string, kind: string, value: number | bigint, problem: string, limit: number | bigint) => {
    throw cannotBuild(`${what} ${kind}(${value}) too ${problem} ${kind}(${limit})`)
  }
  if (gasAmount !== undefined && gasAmount < MIN_GAS_PER_TRANSACTION) {
    refuse('Provided gas', 'GasBox', gasAmount, 'small, minimal', MIN_GAS_PER_TRANSACTION)
  }
  if (gasAmount !== undefined && gasAmount > MAX_GAS_PER_TRANSACTION) {
    refuse('Provided gas', 'GasBox', gasAmount, 'large, maximal', MAX_GAS_PER_TRANSACTION)
  }
  if (gasPrice < COINBASE_GAS_PRICE) refuse('Gas price', 'GasPrice', gasPrice, 'small, minimal', COINBASE_GAS_PRICE)
  if (gasPrice >= MAX_ALPH) refuse('Gas price', 'GasPrice', gasPrice, 'large, maximal', MAX_ALPH - 1n)
}

/** A node's API neither builds nor takes a transaction with a larger fee than this, unless it is configured to. */
const FEE_CAP = 10n ** 18n

export function checkFee(gasAmount: number, gasPrice: bigint): void {
  const fee = gasPrice * BigInt(gasAmount)
  if (fee <= FEE_CAP) return
  throw invalidRequest(
    `Gas fee exceeds the limit: maximum allowed is ${showAlph(FEE_CAP)}, but got ${showAlph(fee)}. Please lower the gas price or adjust the alephium.api.gas-fee-cap in your user.conf file.`,
  )
}

export function checkEstimate(gas: number): number {
  if (gas <= MAX_GAS_PER_TRANSACTION) return gas
  throw cannotBuild(
    `Estimated gas GasBox(${gas}) too large, maximal GasBox(${MAX_GAS_PER_TRANSACTION}). Consider consolidating UTXOs using the sweep endpoints or sending to less addresses`,
  )
}

function assetScriptEstimate(coins: Coins, { script, args }: Extract<UnlockScript, { kind: 'p2sh' }>): number {
  const outcome = runAssetScript({
    block: coins.flow.environment(coins.group),
    transaction: {
      id: new Uint8Array(32),
      inputs: coins.list(1),
      fixedOutputs: [],
      signatures: standInSignatures(),
      gasPrice: MIN_GAS_PRICE,
      gasAmount: MIN_GAS_PER_TRANSACTION,
    },
    script,
    args,
    gas: MAX_GAS_PER_TRANSACTION,
    estimate: true,
  })
  if (!outcome.ok) throw cannotBuild(`Execution error when estimating gas for P2SH script: ${outcome.failure.message}`)
  return assetScriptGas(script) + outcome.gasUsed
}

const sumGas = (keys: readonly PublicKey[], extra = 0): number =>
  keys.reduce((gas, key) => gas + signatureGas(key) + extra, 0)

function unlockEstimate(coins: Coins): number {
  const { lockupScript, unlockScript: script } = coins.owner
  if (lockupScript.kind === 'p2pk') return signatureGas(lockupScript.publicKey)
  if (script.kind === 'p2sh') return assetScriptEstimate(coins, script)
  if (script.kind === 'p2mpkh') return sumGas(script.keys.map((key) => plainKey(key.publicKey)))
  // The node's estimate counts each of these signatures twice, though its validation does not.
  if (script.kind === 'p2hmpk') {
    const signers = script.publicKeys.filter((_, index) => script.indexes.includes(index))
    return sumGas(signers, GAS.signature)
  }
  return 'publicKey' in script ? signatureGas(plainKey(script.publicKey)) : 0
}

/** The gas of a transaction of one owner's, without its script, by the number of its inputs and outputs. */
export function gasEstimator(coins: Coins): (inputs: number, outputs: number) => number {
  const unlock = unlockEstimate(coins)
  return (inputs, outputs) => Math.max(MIN_GAS_PER_TRANSACTION, basicGas(inputs, outputs) + (inputs > 0 ? unlock : 0))
}

import type { TxScript } from '../../client/transaction/types.js'
import {
  type Assets,
  codeGas,
  DUST_AMOUNT,
  type Inspector,
  MAX_GAS_PER_TRANSACTION,
  MIN_GAS_PRICE,
  type Outcome,
  runScript,
  type Success,
  type TransactionEnvironment,
} from '../../vm/index.js'
import { totalOf } from '../assets.js'
import { attempt, cannotBuild, invalidRequest, LedgerError } from '../errors.js'
import { MIN_GAS_PER_TRANSACTION } from '../limits.js'
import type { Utxo } from '../utxos.js'
import { sizeProblem } from '../validation.js'
import { standInSignatures } from '../witnesses.js'
import { assemble, changeFor, dustFor, outputsFor, remainderOf } from './assembly.js'
import type { Coins, Draft } from './coins.js'
import { checkGas, type GasOptions, priceOf } from './pricing.js'
import { gather, inEitherOrder, type Need, type Selection, selectInOrder } from './selection.js'

export interface ScriptRequest extends GasOptions {
  readonly script: TxScript
  /** What the script may spend of the sender's. */
  readonly assets: Assets
  /** More ALPH to have among the inputs while gas is estimated. Only what dust and deposits take is spent. */
  readonly dustAmount?: bigint | undefined
  /** From 1 to 2, with two decimals at most: a margin on the script's estimated gas. */
  readonly gasMultiplier?: number | undefined
}

interface ScriptSelection extends Selection {
  /** The dust and deposits that the script will take beyond `assets`. */
  readonly autoFunded: bigint
}

const DUST_RETRIES = 3
const EMULATION_FAILED = 'Execution error when emulating tx script or contract'

type Emulator = (inspector?: Inspector) => Outcome

function emulator(coins: Coins, script: TxScript, transaction: Omit<TransactionEnvironment, 'signatures'>): Emulator {
  const tooLarge = sizeProblem(script)
  if (tooLarge) throw cannotBuild(`${EMULATION_FAILED}: ${tooLarge}`)
  const world = coins.flow.contracts.world(coins.group)
  const block = coins.flow.environment(coins.group)
  const gas = MAX_GAS_PER_TRANSACTION - codeGas(script.bytecode.length)
  // Assigning, unlike spreading, leaves a lazy id unread.
  const signed = Object.assign(transaction, { signatures: standInSignatures() })
  return (inspector) => runScript({ world, block, transaction: signed, script, gas, estimate: true, inspector })
}

function succeeded(outcome: Outcome, rerun: Emulator): Success {
  if (outcome.ok) return outcome
  throw cannotBuild(`${EMULATION_FAILED}: ${outcome.failure.message}`, { halted: outcome, rerun })
}

/** Runs the script on enough inputs for any fee, with the least gas and price, and no change, as a node does. */
function estimate(coins: Coins, request: ScriptRequest, need: Need, descending: boolean): Success {
  const { script } = request
  let extraAlph = priceOf(request) * BigInt(MAX_GAS_PER_TRANSACTION)
  for (let retries = 0; ; retries++) {
    const basket = attempt(() => gather(coins, need, extraAlph, descending))
    const inputs = basket instanceof LedgerError ? coins.list() : basket.utxos
    if (inputs.length === 0) throw cannotBuild('Insufficient funds for gas')
    let id: Uint8Array | undefined
    const run = emulator(coins, script, {
      get id() {
        id ??= provisionalId(coins, script, inputs)
        return id
      },
      inputs,
      fixedOutputs: [],
      gasAmount: MIN_GAS_PER_TRANSACTION,
      gasPrice: MIN_GAS_PRICE,
    })
    const outcome = run()
    const shortBy = outcome.ok ? undefined : outcome.failure.shortBy
    if (shortBy === undefined || retries === DUST_RETRIES) return succeeded(outcome, run)
    extraAlph += shortBy
  }
}

/** An id for contracts that the estimate creates. It only has to be new, which the first input makes it. */
function provisionalId({ owner }: Coins, script: TxScript, inputs: readonly Utxo[]): Uint8Array {
  return assemble([{ owner, utxos: inputs.slice(0, 1) }], [], MIN_GAS_PER_TRANSACTION, MIN_GAS_PRICE, script)
    .transaction.id
}

function selectFor(coins: Coins, request: ScriptRequest, need: Need): ScriptSelection {
  return inEitherOrder((descending) => {
    if (request.gasAmount !== undefined) return { ...selectInOrder(coins, need, request, descending), autoFunded: 0n }
    const { gasUsed, autoFunded } = estimate(coins, request, need, descending)
    const percent = Math.trunc((request.gasMultiplier ?? 1) * 100)
    const scriptGas = Math.trunc(((gasUsed + codeGas(request.script.bytecode.length)) * percent) / 100)
    const extraAlph = priceOf(request) * BigInt(scriptGas) + autoFunded
    const { utxos, gasAmount } = selectInOrder(coins, need, request, descending, extraAlph)
    return { utxos, gasAmount: gasAmount + scriptGas, autoFunded }
  })
}

function checkMultiplier({ gasMultiplier, gasAmount }: ScriptRequest): void {
  if (gasMultiplier === undefined) return
  if (gasAmount !== undefined) {
    throw invalidRequest('Parameters `gasAmount` and `gasEstimationMultiplier` cannot be specified simultaneously')
  }
  if (!(gasMultiplier >= 1 && gasMultiplier <= 2)) {
    throw invalidRequest('Invalid gas estimation multiplier, expected a value between [1.0, 2.0]')
  }
  if (Number(gasMultiplier.toFixed(2)) !== gasMultiplier) {
    throw invalidRequest('Invalid gas estimation multiplier precision, maximum allowed precision is 2')
  }
}

/** What a script's inputs must cover, with dust for each asset both in the script's hands and in the change. */
export function scriptNeed({ assets: { amount, tokens }, dustAmount = 0n }: ScriptRequest): Need {
  const outputCount = tokens.length + 1
  return { amount: amount + dustFor(2 * outputCount) + dustAmount, tokens, outputCount }
}

/** A transaction that runs a script. A script that fails its estimate throws, with `details.script`. */
export function buildScript(coins: Coins, request: ScriptRequest): Draft {
  checkMultiplier(request)
  checkGas(request)
  const { owner } = coins
  const { script, assets } = request
  const gasPrice = priceOf(request)
  const need = scriptNeed(request)
  const { gasAmount, autoFunded, ...first } = selectFor(coins, request, need)
  const fee = gasPrice * BigInt(gasAmount) + autoFunded
  const leavesChange = totalOf(first.utxos).amount - fee - assets.amount >= DUST_AMOUNT
  const { utxos } = leavesChange
    ? first
    : selectFor(coins, { ...request, gasAmount }, { ...need, amount: need.amount + DUST_AMOUNT })
  // What the script is handed is whatever the change leaves of the inputs.
  const isPayable = script.methods[0]?.usePreapprovedAssets
  const handed = isPayable ? outputsFor({ lockupScript: owner.lockupScript, ...assets }) : []
  const change = changeFor(owner.lockupScript, remainderOf(utxos, handed, fee))
  return assemble([{ owner, utxos }], change, gasAmount, gasPrice, script)
}

/** What the script of a built transaction would do now. Keeps nothing. */
export function simulate(coins: Coins, { transaction, spent }: Draft, script: TxScript): Success {
  const { id, fixedOutputs, gasAmount, gasPrice } = transaction
  const run = emulator(coins, script, { id, inputs: spent, fixedOutputs, gasAmount, gasPrice })
  return succeeded(run(), run)
}

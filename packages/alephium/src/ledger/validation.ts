import { groupOf, scriptHint } from '@quoin/serialization/ralph/internal'
import { chainOf, groupOfHint } from '../client/transaction/codec.js'
import type { ChainIndex, TxScript, UnsignedTransaction } from '../client/transaction/types.js'
import {
  type BlockEnvironment,
  codeGas,
  type Halted,
  type Inspector,
  MAX_CODE_SIZE,
  type Outcome,
  runScript,
  type Success,
  type World,
} from '../vm/index.js'
import { rejected } from './errors.js'
import { balanceProblem, type Candidate, isPayable, refundsOf, shapeProblem } from './rules.js'
import type { Utxo, UtxoSet } from './utxos.js'
import { unlockInputs } from './witnesses.js'

export interface Validation {
  readonly transaction: UnsignedTransaction
  readonly chain: ChainIndex
  /** Absent where the caller vouches for the sender. */
  readonly signatures: readonly Uint8Array[] | undefined
  readonly utxos: UtxoSet
  readonly world: World
  readonly block: BlockEnvironment
  readonly inspector: Inspector | undefined
}

export interface Validated {
  readonly spent: readonly Utxo[]
  /** Absent where there is no script. */
  readonly outcome: Success | undefined
}

/** A transaction spends in one group, and pays in at most one other. */
export function validChain(transaction: UnsignedTransaction): ChainIndex {
  const chain = chainOf(transaction)
  const { inputs, fixedOutputs } = transaction
  if (inputs.length === 0 || inputs.some(({ ref }) => groupOfHint(ref.hint) !== chain.from)) {
    throw rejected(transaction, 'InvalidInputGroupIndex')
  }
  if (fixedOutputs.some(({ lockupScript }) => ![chain.from, chain.to].includes(groupOf(lockupScript)))) {
    throw rejected(transaction, 'InvalidOutputGroupIndex')
  }
  return chain
}

/** The node's text for a script that is too large to run. */
export function sizeProblem({ bytecode }: TxScript): string | undefined {
  if (bytecode.length <= MAX_CODE_SIZE) return undefined
  return `Code size ${bytecode.length} bytes is too large, max size: ${MAX_CODE_SIZE} bytes`
}

function execute(validation: Validation, script: TxScript, spent: readonly Utxo[], gasLeft: number): Success {
  const { transaction, world, block } = validation
  const { id, fixedOutputs, gasPrice, gasAmount } = transaction
  const environment = { id, inputs: spent, fixedOutputs, signatures: [], gasPrice, gasAmount }
  const baseGas = codeGas(script.bytecode.length)
  const run = (gas: number, inspector?: Inspector): Outcome =>
    runScript({ world, block, transaction: environment, script, gas: gas - baseGas, inspector })
  const failed = (halted: Halted, gas: number) =>
    rejected(transaction, `TxScriptExeFailed(${halted.failure.message})`, {
      halted,
      rerun: (inspector) => run(gas, inspector),
    })

  if (gasAmount < baseGas) throw rejected(transaction, 'OutOfGas')
  const outcome = gasLeft < baseGas ? undefined : run(gasLeft, validation.inspector)
  if (outcome?.ok) return outcome
  if (outcome && outcome.failure.kind !== 'OutOfGas') throw failed(outcome, gasLeft)
  // The node's mempool first runs a script on all of the transaction's gas, so a later failure is the one it reports.
  const generous = run(gasAmount)
  if (!generous.ok) throw failed(generous, gasAmount)
  throw outcome ? failed(outcome, gasLeft) : rejected(transaction, 'OutOfGas')
}

/** Checks a transaction as a node's mempool does, and runs its script. Changes nothing. Throws a rejection. */
export function validate(validation: Validation): Validated {
  const { transaction, chain, utxos, block } = validation
  const { script } = transaction
  const refuse = (reason: string): never => {
    throw rejected(transaction, reason)
  }
  const check = (problem: string | undefined): void => {
    if (problem) refuse(problem)
  }
  const plain: Candidate = { transaction, chain, contractInputs: [], generatedOutputs: [] }

  if (!script) check(shapeProblem(plain))
  const spent = transaction.inputs.map(({ ref }) => {
    const utxo = utxos.get(ref.key)
    return utxo && scriptHint(utxo.lockupScript) === ref.hint ? utxo : refuse('NonExistInput')
  })
  // A script's transaction must also be valid in the form that it would have if the script failed.
  const refunds = refundsOf(transaction, spent) ?? refuse('InvalidRemainingBalancesForFailedScriptTx')
  const refunded = { ...plain, generatedOutputs: refunds }
  if (script) check(shapeProblem(refunded))
  if (spent.some(({ lockTime }) => lockTime > block.timestamp)) refuse('TimeLockedTx')
  check(balanceProblem(refunded, spent, false))
  const gasLeft = unlockInputs(transaction, spent, block, validation.signatures)
  if (!script) return { spent, outcome: undefined }

  const outcome = execute(validation, script, spent, gasLeft)
  const contractInputs = outcome.contractInputs.map((contract) => contract.output)
  const executed = { ...plain, contractInputs, generatedOutputs: outcome.generatedOutputs }
  check(shapeProblem(executed) ?? balanceProblem(executed, spent, isPayable(transaction)))
  if (chain.from !== chain.to) refuse('UnexpectedTxScript')
  const tooLarge = sizeProblem(script)
  if (tooLarge) refuse(`TxScriptExeFailed(${tooLarge})`)
  return { spent, outcome }
}

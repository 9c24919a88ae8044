import { Meter } from '@quoin/core/engine'
import { equalLockupScripts, type LockupScript, type Value } from '@quoin/serialization/ralph/internal'
import type { Purse } from './balances.js'
import type { Code } from './code.js'
import { ContractPool } from './contract-pool.js'
import { type FailureCause, fail } from './failures.js'
import type { Frame } from './frame.js'
import { codeGas, GAS } from './gas.js'
import type { Inspector } from './inspector.js'
import { MAX_CODE_SIZE } from './limits.js'
import type { ContractEvent, Transfer } from './outcome.js'
import { Treasury } from './treasury.js'
import { ALPH_ID, type BlockEnvironment, type Output, type TransactionEnvironment, type World } from './world.js'

export interface Setting {
  readonly world: World
  readonly block: BlockEnvironment
  readonly transaction: TransactionEnvironment
  /** What the run may use. */
  readonly gas: number
  /** Run as the node does to estimate gas: a script's signatures are taken but not verified, and may be left over. */
  readonly estimate?: boolean
  readonly inspector?: Inspector | undefined
}

/** An open `testFail!` or `testError!`. */
export interface TestCheck {
  readonly frame: Frame
  readonly id: number
  readonly expectedCode: number | undefined
  caught: FailureCause | undefined
}

const outOfGas = (): never => fail('OutOfGas')

/** What the calls of one run share. */
export class Execution {
  readonly block: BlockEnvironment
  readonly transaction: TransactionEnvironment
  readonly estimate: boolean
  readonly inspector: Inspector | undefined
  readonly meter: Meter
  readonly contracts: ContractPool
  readonly treasury: Treasury
  /** The operands and locals of every open call. */
  readonly stack: Value[] = []
  readonly events: ContractEvent[] = []
  readonly transfers: Transfer[] = []
  readonly callResults: (readonly Value[])[] = []
  /** The owners of the inputs, each once. */
  readonly inputAddresses: LockupScript[] = []
  signaturesLeft: number
  testCheck: TestCheck | undefined = undefined
  randomDraws = 0

  constructor({ world, block, transaction, gas, estimate = false, inspector }: Setting) {
    this.block = block
    this.transaction = transaction
    this.estimate = estimate
    this.inspector = inspector
    this.meter = new Meter(gas, outOfGas)
    this.contracts = new ContractPool(world, this.meter)
    this.treasury = new Treasury(this)
    this.signaturesLeft = transaction.signatures.length
    for (const { lockupScript } of transaction.inputs) {
      if (!this.inputAddresses.some((known) => equalLockupScripts(known, lockupScript)))
        this.inputAddresses.push(lockupScript)
    }
  }

  get fee(): bigint {
    return this.transaction.gasPrice * BigInt(this.transaction.gasAmount)
  }

  input(index: bigint): Output {
    return this.transaction.inputs[Number(index)] ?? fail('InvalidTxInputIndex', index)
  }

  /** Who a script acts for: the one owner of all inputs. */
  soleInputAddress(): LockupScript {
    this.meter.charge(GAS.veryLow + this.transaction.inputs.length)
    if (this.inputAddresses.length > 1) fail('TxInputAddressesAreNotIdentical', this.inputAddresses)
    return this.inputAddresses[0] ?? fail('NoTxInput')
  }

  nextSignature(): Uint8Array | undefined {
    return this.signaturesLeft > 0 ? this.transaction.signatures[--this.signaturesLeft] : undefined
  }

  chargeCode(byteLength: number): void {
    if (byteLength > MAX_CODE_SIZE) fail('CodeSizeTooLarge', byteLength)
    this.meter.charge(codeGas(byteLength))
  }

  emit(contractId: string, index: number, fields: readonly Value[], code?: Code): void {
    const event = { contractId, index, fields, code }
    this.events.push(event)
    this.inspector?.event(event)
  }

  record(token: string, from: LockupScript | null, to: LockupScript | null, amount: bigint): void {
    if (amount === 0n) return
    const transfer = { token, from, to, amount }
    this.transfers.push(transfer)
    this.inspector?.transfer(transfer)
  }

  recordAll(from: LockupScript, to: LockupScript, purse: Purse): void {
    this.record(ALPH_ID, from, to, purse.alph)
    for (const [token, amount] of purse.tokens) this.record(token, from, to, amount)
  }
}

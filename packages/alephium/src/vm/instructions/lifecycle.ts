import { toHex } from '@quoin/serialization'
import {
  contractIdAt,
  decodeFields,
  isWellFormed,
  type LockupScript,
  subContractId,
  type Value,
} from '@quoin/serialization/ralph/internal'
import { type Code, decodeCode } from '../code.js'
import type { Instance } from '../contract-pool.js'
import { fail } from '../failures.js'
import type { Frame } from '../frame.js'
import { GAS } from '../gas.js'
import { CONTRACT_DEPOSIT, MAX_FIELD_COUNT } from '../limits.js'
import { mapEntryCode } from '../map-entry.js'
import { CONTRACT_CREATED, CONTRACT_DESTROYED, systemEmitter } from '../outcome.js'
import { checkPayee } from '../permissions.js'
import { address, byteVec, parsed } from '../values.js'
import { ALPH_ID, newContractState } from '../world.js'
import { collectApproved } from './assets.js'
import { popContract } from './control.js'
import { type Entry, entry, type Family } from './entry.js'
import { idOf, pathGas } from './identity.js'

interface Fields {
  readonly immutable: readonly Value[]
  readonly mutable: readonly Value[]
}

interface Issuance {
  readonly amount: bigint
  /** Absent where the new contract keeps its token. */
  readonly recipient: LockupScript | undefined
}

interface Creation {
  readonly code: Code
  readonly fields: Fields
  readonly isSubContract: boolean
  readonly template?: Instance | undefined
  readonly issuance?: Issuance | undefined
}

const undecodable = (problem: string): never => fail('SerdeErrorCreateContract', problem)

function popFields(frame: Frame): Fields {
  const pop = (): Value[] => parsed(() => decodeFields(frame.popBytes(), { lenient: true }), undecodable)
  const mutable = pop()
  return { immutable: pop(), mutable }
}

const chargeFields = (frame: Frame, { immutable, mutable }: Fields): void =>
  frame.execution.contracts.chargeFields([...immutable, ...mutable])

function checkModifiers({ methods }: Code): void {
  if (methods.some((method) => method.useContractAssets && method.usePayToContractOnly))
    fail('InvalidMethodModifierSinceRhone')
}

function checkShape({ fieldLength, methods }: Code): void {
  if (fieldLength < 0) fail('InvalidFieldLength')
  if (fieldLength > MAX_FIELD_COUNT) fail('TooManyFields')
  if (methods.length === 0) fail('EmptyMethods')
  if (!methods.every(isWellFormed)) fail('InvalidMethod')
}

function checkFieldCount(code: Code, { immutable, mutable }: Fields): void {
  if (immutable.length + mutable.length !== code.fieldLength) fail('InvalidFieldLength')
}

function popCode(frame: Frame): Code {
  const bytecode = frame.popBytes()
  const code = parsed(() => decodeCode(bytecode), undecodable)
  checkModifiers(code)
  frame.execution.chargeCode(bytecode.length)
  checkShape(code)
  return code
}

function nextContractId(frame: Frame, isSubContract: boolean): Uint8Array {
  const { block, transaction, treasury } = frame.execution
  if (!isSubContract) return contractIdAt(transaction.id, treasury.originOf().index, block.group)
  const parent = idOf(frame)
  const path = frame.popBytes()
  frame.charge(pathGas(path))
  return subContractId(parent, path, block.group)
}

const NOTHING = byteVec(new Uint8Array())

/** A contract that follows a standard ends its immutable fields with `ALPH` and the standard's id. */
function interfaceId(field: Value | undefined): Value {
  return field?.type === 'ByteVec' && toHex(field.value.subarray(0, 4)) === '414c5048'
    ? byteVec(field.value.slice(4))
    : NOTHING
}

function create(frame: Frame, { code, fields, isSubContract, template, issuance }: Creation): Uint8Array {
  const { execution } = frame
  const { contracts, treasury } = execution
  const contractId = nextContractId(frame, isSubContract)
  const id = toHex(contractId)
  const owner: LockupScript = { kind: 'p2c', contractId }

  const purse = collectApproved(frame, owner)
  if (purse.alph < CONTRACT_DEPOSIT) treasury.fund(owner, purse, CONTRACT_DEPOSIT - purse.alph)
  if (issuance) {
    if (issuance.recipient) treasury.payouts.put(issuance.recipient, id, issuance.amount)
    else purse.put(id, issuance.amount)
    execution.record(id, null, issuance.recipient ?? owner, issuance.amount)
  }

  if (contracts.find(id)) fail('ContractAlreadyExists', id)
  checkFieldCount(code, fields)
  const state = newContractState(
    contractId,
    code,
    fields.immutable,
    fields.mutable,
    purse.toAssets(),
    treasury.originOf(),
  )
  contracts.create(state, template)
  treasury.generatedOutputs.push(state.output)

  const parent = isSubContract ? address(frame.requireContract().address) : NOTHING
  const announcement = [address(owner), parent, interfaceId(fields.immutable.at(-1))]
  execution.emit(systemEmitter(CONTRACT_CREATED, execution.block.group), CONTRACT_CREATED, announcement)
  return contractId
}

/** The twelve ways to create a contract: from bytecode or a template, on its own or under a parent, with a token or none. */
function creating(source: 'bytecode' | 'template', place: 'root' | 'sub', token?: 'kept' | 'sent'): Entry {
  return entry(source === 'template' ? GAS.copyCreate : GAS.create, (frame) => {
    const recipient = token === 'sent' ? frame.popAssetAddress() : undefined
    const issuance = token && { amount: frame.popU256(), recipient }
    const fields = popFields(frame)
    chargeFields(frame, fields)
    const template = source === 'template' ? popContract(frame) : undefined
    const code = template?.state.code ?? popCode(frame)
    frame.push(byteVec(create(frame, { code, fields, isSubContract: place === 'sub', template, issuance })))
  })
}

/** Ends the call. The node delivers its results here and once more at the method's end, so they must be there twice. */
function leave(frame: Frame): void {
  frame.deliver()
  frame.next = frame.callee.method.instructions.length
}

function migrate(frame: Frame, newFields?: Fields): void {
  const bytecode = frame.popBytes()
  frame.execution.chargeCode(bytecode.length)
  const code = parsed(() => decodeCode(bytecode), undecodable)
  const { id, state, mutableFields } = frame.requireContract()
  if (frame.requireCaller().isWithin(id)) fail('UnexpectedRecursiveCallInMigration')
  const fields = newFields ?? { immutable: state.immutableFields, mutable: [...mutableFields] }
  checkShape(code)
  checkModifiers(code)
  checkFieldCount(code, fields)
  chargeFields(frame, fields)
  frame.execution.contracts.migrate(id, code, fields.immutable, fields.mutable)
  leave(frame)
}

function destroy(frame: Frame): void {
  const { execution } = frame
  const named = frame.popAddress()
  const isNull = named.kind === 'p2c' && toHex(named.contractId) === ALPH_ID
  const heir = isNull ? execution.input(0n).lockupScript : checkPayee(frame, named)
  const contract = frame.requireContract()
  if (frame.requireCaller().isWithin(contract.id)) fail('ContractDestructionShouldNotBeCalledFromSelf')
  const estate = frame.requireFunds().remaining.remove(contract.address) ?? fail('InvalidBalances')
  execution.recordAll(contract.address, heir, estate)
  if (!execution.treasury.payouts.absorb(heir, estate)) fail('InvalidBalances')
  execution.contracts.destroy(contract.id)
  execution.treasury.closeVault(contract.id)
  execution.emit(systemEmitter(CONTRACT_DESTROYED, execution.block.group), CONTRACT_DESTROYED, [
    address(contract.address),
  ])
  leave(frame)
}

/** Creating, migrating and destroying contracts. */
export const lifecycle = {
  CreateContract: creating('bytecode', 'root'),
  CreateContractWithToken: creating('bytecode', 'root', 'kept'),
  CreateContractAndTransferToken: creating('bytecode', 'root', 'sent'),
  CopyCreateContract: creating('template', 'root'),
  CopyCreateContractWithToken: creating('template', 'root', 'kept'),
  CopyCreateContractAndTransferToken: creating('template', 'root', 'sent'),
  CreateSubContract: creating('bytecode', 'sub'),
  CreateSubContractWithToken: creating('bytecode', 'sub', 'kept'),
  CreateSubContractAndTransferToken: creating('bytecode', 'sub', 'sent'),
  CopyCreateSubContract: creating('template', 'sub'),
  CopyCreateSubContractWithToken: creating('template', 'sub', 'kept'),
  CopyCreateSubContractAndTransferToken: creating('template', 'sub', 'sent'),
  CreateMapEntry: entry(GAS.create, (frame, { immutableCount, mutableCount }) => {
    const mutable = frame.popMany(mutableCount)
    const fields = { immutable: frame.popMany(immutableCount), mutable }
    chargeFields(frame, fields)
    const code = mapEntryCode(immutableCount, mutableCount)
    frame.execution.chargeCode(code.bytecode.length)
    create(frame, { code, fields, isSubContract: true })
  }),

  MigrateSimple: entry(GAS.create, (frame) => migrate(frame)),
  MigrateWithFields: entry(GAS.create, (frame) => migrate(frame, popFields(frame))),
  DestroySelf: entry(GAS.input, destroy),
} satisfies Family

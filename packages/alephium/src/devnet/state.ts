import type { Failure, Invocation, Options, ReadResult, StateQuery } from '@quoin/core/adapter'
import { QuoinError, quote, toHex } from '@quoin/serialization'
import { contractIdBytes, contractIdOf, groupOfAddress } from '../client/addresses.js'
import { CONTRACT_DEPOSIT } from '../client/amounts.js'
import { flatten, unflatten } from '../client/convert.js'
import { debugMessagesOf } from '../client/events.js'
import { holderOf, readField, withField } from '../client/fields.js'
import { readerOf } from '../client/options.js'
import { type ContractState, callContract, mapEntryCode, newContractState } from '../vm/index.js'
import { contractAt, failureOf, inspectorOf, methodIndexOf, type Session } from './session.js'

/** A read belongs to no transaction. */
export const NO_TRANSACTION = new Uint8Array(32)

/** Runs `read` on the state at a block, by default the present one. */
export function atBlock<T>({ flow }: Session, { at }: Options, read: () => T): T {
  if (at === undefined) return read()
  const block = flow.history.block(at)
  if (!block) throw new QuoinError('INVALID_OPTION', `at: there is no block ${quote(String(at))}`, { option: 'at' })
  return flow.at(block, read)
}

/** The node's whole message for a read that asks for its caller and has none is the name of the failure. */
function withAdvice(failure: Failure): Failure {
  if (failure.kind !== 'halt' || failure.reason !== 'NoTxInput') return failure
  return { ...failure, message: `${failure.message}: it needs a caller, so give the read a { sender }` }
}

export function read(session: Session, call: Invocation, options: Options): ReadResult {
  const { address, abi, fn } = call
  const { flow } = session
  const { caller, input } = readerOf(call, options)
  const contract = contractAt(session, address)
  const group = groupOfAddress(address)
  if (session.tracer.listener) session.catalog.learnAbi(abi)
  const outcome = callContract({
    world: flow.contracts.world(group),
    block: flow.environment(group),
    txId: NO_TRANSACTION,
    contractId: contract.id,
    methodIndex: methodIndexOf(contract, fn),
    args: flatten(fn.inputs, call.args, group),
    caller: caller && toHex(caller),
    inputs: input && [input],
    inspector: inspectorOf(session),
  })
  const debug = debugMessagesOf(outcome.events)
  const cost = { gas: outcome.gasUsed }
  if (!outcome.ok) return { failure: withAdvice(failureOf(session, outcome)), cost, debug }
  return { value: unflatten(fn.output, outcome.returns, `${abi.name}.${fn.name}`), cost, debug }
}

export function readState(session: Session, query: StateQuery): { readonly value: unknown } | null {
  contractAt(session, query.address)
  const holder = session.flow.contracts.get(contractIdOf(holderOf(query)))
  return holder ? { value: readField(query, holder) } : null
}

/** The contract that `insert!` would make for an entry, with its deposit. */
export function mapEntryOf(query: Omit<StateQuery, 'abi'>, value: unknown): ContractState {
  const { immutableFields: own, mutableFields } = withField({ immutableFields: [], mutableFields: [] }, query, value)
  const immutableFields = [...own, { type: 'ByteVec', value: contractIdBytes(query.address) } as const]
  const code = mapEntryCode(immutableFields.length, mutableFields.length)
  return newContractState(contractIdBytes(holderOf(query)), code, immutableFields, mutableFields, {
    amount: CONTRACT_DEPOSIT,
    tokens: [],
  })
}

export function writeState(session: Session, query: StateQuery, entry: { readonly value: unknown } | null): void {
  const { contracts } = session.flow
  const contract = contractAt(session, query.address)
  if (query.state.key) {
    contracts.set(contractIdOf(holderOf(query)), entry ? mapEntryOf(query, entry.value) : undefined)
    return
  }
  // Reading first refuses a contract that is laid out otherwise than the ABI says.
  readField(query, contract)
  contracts.set(contract.id, { ...contract, ...withField(contract, query, entry?.value) })
}

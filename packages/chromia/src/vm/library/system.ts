import { Halt } from '@quoin/core/engine'
import type { Operation } from '../../client/transaction.js'
import type { Context } from '../context.js'
import { attempt } from '../invoke.js'
import { toText } from '../text.js'
import { type Closure, equal, fail, GtvValue, type Value } from '../values.js'
import { type Library, typed } from './entry.js'

const operationStruct = ({ name, args }: Operation): Value => [name, args.map((arg) => new GtvValue(arg))]

/** A `try_call_result`: the value, or else the message of the `require` that failed. */
type Caught = [value: Value, message: string | null]

function isSigner(this: Context, pubkey: Uint8Array): boolean {
  return this.operation?.transaction.signers.some((signer) => equal(signer, pubkey)) ?? false
}

export const systemLibrary: Library = {
  'print|log(...values: anything): unit': typed(
    ({ args }) =>
      function (...values: Value[]) {
        return void this.print(args.map((type, index) => toText(type, values[index])).join(' '))
      },
  ),
  'unit(): unit': () => undefined,
  'rell.error(message?: text): nothing': (message = 'Requirement error') => fail(message, 'RequireFailed'),

  'try_call(fn: () -> R): R?'(fn: Closure) {
    const value = attempt(this, () => fn.call(this, []))
    return value instanceof Halt ? null : value
  },
  'try_call(fn: () -> unit): boolean'(fn: Closure) {
    return !(attempt(this, () => fn.call(this, [])) instanceof Halt)
  },
  'try_call(fn: () -> R, default: lazy<R>): R'(fn: Closure, fallback: Closure) {
    const value = attempt(this, () => fn.call(this, []))
    return value instanceof Halt ? fallback.call(this, []) : value
  },
  'try_call_catch(fn: () -> R): try_call_result<R>'(fn: Closure): Caught {
    const value = attempt(this, () => fn.call(this, []))
    if (value instanceof Halt && value.reason !== 'RequireFailed') throw value
    return value instanceof Halt ? [null, value.message] : [value, null]
  },
  'try_call_result#is_error: boolean': ([, message]: Caught) => message !== null,
  'try_call_result#value: T': ([value, message]: Caught) =>
    message === null ? value : fail('The call failed, so it has no value'),
  'try_call_result#value_or_null: T?': ([value]: Caught) => value ?? null,
  'try_call_result#require_message_or_null: text?': ([, message]: Caught) => message,

  ...Object.fromEntries(
    ['simple_name', 'full_name', 'module_name', 'mount_name', 'kind_text'].map((name, position) => [
      `rell.meta#${name}: text`,
      (meta: string[]) => meta[position],
    ]),
  ),

  'chain_context.blockchain_rid: byte_array'() {
    return this.environment.settings.rid
  },
  'chain_context.raw_config: gtv'() {
    return new GtvValue(this.environment.settings.rawConfig)
  },

  'is_signer(pubkey: byte_array): boolean': isSigner,
  'op_context.is_signer(pubkey: byte_array): boolean': isSigner,
  'op_context.exists: boolean'() {
    return this.operation !== undefined
  },
  'op_context.last_block_time: integer'() {
    return this.currentOperation().lastBlockTime
  },
  'op_context.block_height: integer'() {
    return this.currentOperation().height
  },
  'op_context.op_index: integer'() {
    return BigInt(this.currentOperation().index)
  },
  'op_context.transaction: transaction'() {
    return this.currentOperation().transactionRow
  },
  'op_context.get_signers(): list<byte_array>'() {
    return [...this.currentOperation().transaction.signers]
  },
  'op_context.get_all_operations(): list<gtx_operation>'() {
    return this.currentOperation().transaction.operations.map(operationStruct)
  },
  'op_context.get_current_operation(): gtx_operation'() {
    const { transaction, index } = this.currentOperation()
    return transaction.operations.slice(index, index + 1).map(operationStruct)[0]
  },
  'op_context.emit_event(type: text, data: gtv): unit'(type: string, { gtv }: GtvValue) {
    const payload = { type, data: gtv }
    const { listener, address = '' } = this.tracing ?? {}
    this.currentOperation().events.push(payload)
    return void listener?.event?.({ address, payload })
  },
}

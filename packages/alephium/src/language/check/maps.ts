import type { Instruction, PlainOp } from '@quoin/serialization/ralph/internal'
import { MAX_SLOTS } from '../limits.js'
import { type Range, reject } from '../report.js'
import { type MapType, mutabilityOf, SCALARS, sameTypes, showTypes, type Type, VOID } from '../resolve/types.js'
import type { Call, Name } from '../syntax/tree.js'
import { type Node, type Part, sequence, typesOf } from './checked.js'
import type { Context } from './context.js'
import { checkAll } from './expressions.js'

/** Each entry of a map is a sub-contract, which has these methods. */
export const ENTRY_METHODS = { loadImmutable: 0, loadMutable: 1, store: 2, destroy: 3 } as const

const KEY_TO_BYTES: Readonly<Partial<Record<Type['kind'], PlainOp>>> = {
  Bool: 'BoolToByteVec',
  I256: 'I256ToByteVec',
  U256: 'U256ToByteVec',
  Address: 'AddressToByteVec',
}

/** The path of an entry's sub-contract: the map's prefix, then the key. */
export function entryPath(map: Node, key: Node): Part[] {
  const convert = KEY_TO_BYTES[key.type.kind]
  return convert ? [map, key, convert, 'ByteVecConcat'] : [map, key, 'ByteVecConcat']
}

function mapNamed(context: Context, name: Name): Node & { readonly type: MapType } {
  const variable = context.read(name)
  const { type } = variable
  if (type.kind !== 'map') reject('type-mismatch', `\`${name.text}\` is ${type.name}, not a map`, name)
  return { kind: 'load', at: name.at, end: name.end, type, variable }
}

/** The arguments `wanted`, after an optional address that pays or receives the entry's deposit. */
function mapArguments(context: Context, call: Call, wanted: readonly Type[], takesAddress: boolean) {
  const args = checkAll(context, call.args)
  const address = takesAddress && args.length > wanted.length ? args[0] : undefined
  const [key, ...rest] = address ? args.slice(1) : args
  const types = args.map(({ type }) => type)
  if (!key || !sameTypes(types, address ? [SCALARS.Address, ...wanted] : wanted)) {
    const takes = `${showTypes(wanted)}${takesAddress ? ', after an optional Address' : ''}`
    reject('type-mismatch', `\`${call.name.text}\` takes ${takes}, not ${showTypes(typesOf(args))}`, call)
  }
  return { address, key, rest }
}

function announced({ at, end }: Range, action: string, path: readonly Part[]): Part[] {
  const parts = [new TextEncoder().encode(`${action} at map path: `), new Uint8Array()]
  return [...path, { kind: 'debug', at, end, type: VOID, parts: ['Dup', { op: 'DEBUG', parts }] }]
}

function contains(context: Context, call: Call, name: Name): Node {
  const map = mapNamed(context, name)
  const { key } = mapArguments(context, call, [map.type.key], false)
  return sequence(call, SCALARS.Bool, [...entryPath(map, key), 'SubContractId', 'ContractExists'])
}

function insert(context: Context, call: Call, name: Name): Node {
  const map = mapNamed(context, name)
  const { address, key, rest } = mapArguments(context, call, [map.type.key, map.type.value], true)
  const mutability = mutabilityOf(map.type.value, true)
  const mutableCount = mutability.filter(Boolean).length
  // The entry also keeps its parent's id.
  const immutableCount = mutability.length - mutableCount + 1
  if (Math.max(mutableCount, immutableCount) > MAX_SLOTS) {
    context.late(
      'too-many-variables',
      `A map's entry has room for ${MAX_SLOTS} values of each kind`,
      call.args.at(-1) ?? call,
    )
  }
  const create: Instruction = { op: 'CreateMapEntry', immutableCount, mutableCount }
  const { at, end } = call
  return sequence(call, VOID, [
    ...(address
      ? ([address, 'MinimalContractDeposit', 'ApproveAlph'] satisfies Part[])
      : (['NullContractAddress'] as const)),
    ...announced(call, 'insert', entryPath(map, key)),
    {
      kind: 'fields',
      at,
      end,
      type: VOID,
      args: rest,
      mutability,
      afterImmutable: ['SelfContractId'],
      afterMutable: [create],
    },
  ])
}

function remove(context: Context, call: Call, name: Name): Node {
  const map = mapNamed(context, name)
  const { address, key } = mapArguments(context, call, [map.type.key], true)
  const early = sequence(call, SCALARS.ByteVec, [...announced(call, 'remove', entryPath(map, key)), 'SubContractId'])
  const destroy: Instruction = { op: 'CallExternal', index: ENTRY_METHODS.destroy }
  const parts: Part[] = [address ?? 'NullContractAddress', 'U256Const1', 'U256Const0', early, destroy]
  return { kind: 'sequence', at: call.at, end: call.end, type: VOID, parts, early }
}

/** `contains!` as an expression, `insert!` and `remove!` as statements. Anything else is no operation on a map. */
export function checkMapCall(context: Context, call: Call, asStatement: boolean): Node | undefined {
  if (call.object?.kind !== 'variable' || call.approvals.length > 0) return undefined
  const operation = call.name.text
  if (!asStatement) return operation === 'contains!' ? contains(context, call, call.object.name) : undefined
  if (operation !== 'insert!' && operation !== 'remove!') return undefined
  context.effects.updatesMap = true
  return (operation === 'insert!' ? insert : remove)(context, call, call.object.name)
}

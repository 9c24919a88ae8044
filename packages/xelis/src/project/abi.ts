import { type Abi, type AbiConstant, type AbiEvent, type AbiFunction, valueToJson } from '@quoin/core/adapter'
import { matchSilex } from '../client/convert.js'
import { docsAbove } from '../language/syntax/lexer.js'
import type { Constant, FunctionDeclaration, Program } from '../language/tree.js'
import { abiFields, abiType } from './abi-types.js'
import { nativeKey, stateOf, uniqueNamer } from './state.js'

function documented({ span }: Pick<Constant, 'span'>): { docs?: string } {
  const docs = docsAbove(span)
  return docs ? { docs } : {}
}

/** Only entries can be sent. The other functions are for the test kit. `native` is the chunk id. */
function functionOf(declared: FunctionDeclaration, id: number): AbiFunction[] {
  const { kind, name, receiver, parameters, returns } = declared
  const inputs = abiFields(parameters)
  const isEntry = kind === 'entry'
  // An entry that returns a u64 has only one success.
  const output = !returns || (isEntry && returns.kind === 'u64') ? ({ kind: 'unit' } as const) : abiType(returns)
  if (!inputs || !output || receiver || kind === 'hook' || kind === 'closure') return []
  return [{ name, access: isEntry ? 'write' : 'private', inputs, output, ...documented(declared), native: id }]
}

function constantOf(name: string, constant: Constant): AbiConstant[] {
  const type = abiType(constant.type)
  const value = type && !JSON.stringify(type).includes('"kind":"any"') ? matchSilex(type, constant.value) : undefined
  return type && value !== undefined ? [{ name, type, value: valueToJson(value) }] : []
}

/** Constants named as errors, then the messages of `require` and `expect`, each named by its own words. */
function errorsOf({ constants, nativeCalls }: Program): AbiConstant[] {
  const messages = nativeCalls.flatMap((call) =>
    /^(require|optional<A>\.expect)$/.test(nativeKey(call)) ? (call.args[1] ?? []) : [],
  )
  const named = constants.filter(
    ({ name, type }) => /^(ERR|ERROR|E)_/.test(name) && (type.kind === 'u64' || type.kind === 'string'),
  )
  const unique = uniqueNamer()
  const errors = new Map<unknown, AbiConstant[]>()
  for (const each of [...named, ...messages]) {
    if (each.kind !== 'constant' || errors.has(each.value.value)) continue
    const name =
      each.name ??
      String(each.value.value)
        .match(/[A-Za-z][A-Za-z\d]*/g)
        ?.slice(0, 8)
        .join('_')
    if (name) errors.set(each.value.value, constantOf(unique(name), each))
  }
  return [...errors.values()].flat()
}

/** Each `fire_rpc_event` with a constant id, named by that constant or else by its struct. `native` is the id. */
function eventsOf({ nativeCalls }: Program): AbiEvent[] {
  const names = new Map<string, string>()
  const events = new Map<string, AbiEvent>()
  const unique = uniqueNamer()
  for (const call of nativeCalls) {
    const [id, data] = call.args
    const type = data?.type && abiType(data.type)
    if (nativeKey(call) !== 'fire_rpc_event' || id?.kind !== 'constant' || !type) continue
    const native = String(id.value.value)
    const spelled =
      id.name?.replace(/^(EVENT|EVT|EV)_(?=.)|(?<=.)_EVENT(_ID)?$/g, '') ??
      (data.type?.kind === 'struct' ? data.type.name : `event${native}`)
    const name = names.get(native) ?? unique(spelled)
    names.set(native, name)
    events.set(JSON.stringify([native, type]), { name, type, native })
  }
  return [...events.values()]
}

export function abiOf(name: string, program: Program): Abi {
  return {
    chain: 'xelis',
    kind: 'contract',
    name,
    functions: program.functions.flatMap(functionOf),
    events: eventsOf(program),
    errors: errorsOf(program),
    constants: program.constants.flatMap((each) =>
      constantOf(each.name, each).map((found) => ({ ...found, ...documented(each) })),
    ),
    state: stateOf(program),
    assets: [],
    fields: [],
  }
}

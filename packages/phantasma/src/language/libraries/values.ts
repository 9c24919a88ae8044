import { vmBytes } from '@quoin/serialization/phantasma/internal'
import type { Opcode } from '../../client/opcodes.js'
import type { Local, Step, Value } from '../check/program.js'
import { throwStep } from '../check/statements.js'
import {
  ADDRESS,
  ANY,
  BOOL,
  BYTES,
  formatType,
  HASH,
  NONE,
  NUMBER,
  STRING,
  structType,
  TIMESTAMP,
  type Type,
  vmTypeOf,
} from '../check/types.js'
import { castTo, coerce, constant, mismatch, number, op, restore, text } from '../check/values.js'
import { refuse } from '../problems.js'
import { type Library, type Result, reportMissing, type Site } from './library.js'
import { PRELUDE_PREFIX } from './prelude.js'

const ENUM: Type = { kind: 'enum', name: '', entries: new Map() }
const UNITS: Type = { kind: 'array', item: NUMBER }
const NOTHING = constant(vmBytes(new Uint8Array()))

/** A method of one argument. */
function unary(from: Type, to: Type, convert: (value: Value) => Value): Library[string] {
  return (site) => ({ type: to, value: convert(site.values(from)[0] ?? NOTHING) })
}

/** `toBytes`, and `toString` and the like for the types given. */
function casts(from: Type, ...types: readonly Type[]): Library {
  const entries = [BYTES, ...types].map((to) => {
    const convert = (value: Value): Value => (to === TIMESTAMP ? restore(to, value) : castTo(vmTypeOf(to), value))
    return [`to${vmTypeOf(to)}`, unary(from, to, convert)]
  })
  return Object.fromEntries(entries)
}

const opcode =
  (code: Opcode, type: Type, ...types: Type[]): Library[string] =>
  (site) => ({ type, value: op(code, ...site.values(...types)) })

function prelude({ scope }: Site, name: string, args: readonly Value[], type: Type): Result {
  scope.uses.add(`this.${PRELUDE_PREFIX}${name}`)
  return { type, value: { kind: 'call', name: PRELUDE_PREFIX + name, args, returns: type.kind !== 'none' } }
}

const written =
  (name: string, type: Type, ...types: Type[]): Library[string] =>
  (site) =>
    prelude(site, name, site.values(...types), type)

/** A method that the official compiler declares and does not implement. Where it is let through, it throws. */
function unimplemented(type: Type, ...types: Type[]): Library[string] {
  return (site) => {
    site.values(...types)
    reportMissing(site, 'not-implemented', `${site.name} is not implemented in TOMB, and throws when it runs`)
    const steps = [throwStep(site.scope, text(`${site.name} not implemented`))]
    return { type, value: { kind: 'sequence', steps, value: undefined } }
  }
}

function arrayOf(site: Site, count: number): { item: Type; array: Value } {
  const [first] = site.given(count)
  if (first?.type.kind === 'any') return { item: site.generic ?? ANY, array: first.value }
  if (first?.type.kind !== 'array')
    return mismatch(first?.type ?? NONE, { kind: 'array', item: ANY }, first?.span ?? site.span)
  return { item: first.type.item, array: first.value }
}

/** Changes the array that the first argument names, through a copy. */
function change(site: Site, array: Value, steps: (copy: Value, local: Local) => Step[], result?: Local): Value {
  const local: Local = { name: 'copy' }
  const copy: Value = { kind: 'local', local }
  const all: Step[] = [{ kind: 'declare', local, value: array }, ...steps(copy, local), ...site.place().store(copy)]
  return { kind: 'sequence', steps: all, value: result && { kind: 'local', local: result } }
}

const ARRAY: Library = {
  length: opcode('COUNT', NUMBER, ANY),
  get(site) {
    const { item, array } = arrayOf(site, 2)
    return { type: item, value: { kind: 'get', target: array, key: site.values(ANY, NUMBER)[1] ?? NOTHING } }
  },
  set: unimplemented(NONE, ANY, NUMBER, ANY),
  remove: unimplemented(NONE, ANY, NUMBER),
  clear: unimplemented(NONE, ANY),
  push(site) {
    const { item, array } = arrayOf(site, 2)
    const [, value = NOTHING] = site.values(ANY, item)
    return {
      type: NONE,
      value: change(site, array, (copy, local) => [{ kind: 'put', local, key: op('COUNT', copy), value }]),
    }
  },
  pop(site) {
    const { item, array } = arrayOf(site, 1)
    const last: Local = { name: 'last' }
    const steps = (copy: Value, local: Local): Step[] => {
      const key = op('SUB', op('COUNT', copy), number(1))
      return [
        { kind: 'declare', local: last, value: { kind: 'get', target: copy, key } },
        { kind: 'assign', local, value: prelude(site, 'withoutLast', [copy], ANY).value },
      ]
    }
    return { type: item, value: change(site, array, steps, last) }
  },
}

/** The libraries that compute on values, and need nothing of the chain. */
export const VALUE_LIBRARIES: Readonly<Record<string, Library>> = {
  Array: ARRAY,
  Math: {
    min: opcode('MIN', NUMBER, NUMBER, NUMBER),
    max: opcode('MAX', NUMBER, NUMBER, NUMBER),
    pow: opcode('POW', NUMBER, NUMBER, NUMBER),
    abs: opcode('ABS', NUMBER, NUMBER),
    sqrt: written('Math_sqrt', NUMBER, NUMBER),
  },
  Random: { seed: written('Random_seed', NONE, NUMBER), generate: written('Random_generate', NUMBER) },
  String: {
    ...casts(STRING, BOOL, NUMBER),
    length: opcode('SIZE', NUMBER, STRING),
    toArray: unary(STRING, UNITS, (value) => castTo('Struct', value)),
    fromArray: unary(UNITS, STRING, (value) => castTo('String', value)),
    substr: written('String_substr', STRING, STRING, NUMBER, NUMBER),
    toUpper: written('String_toUpper', STRING, STRING),
    toLower: written('String_toLower', STRING, STRING),
    indexOf: written('String_indexOf', NUMBER, STRING, NUMBER),
  },
  Bytes: casts(BYTES, BOOL, STRING, NUMBER),
  Bool: casts(BOOL),
  Number: casts(NUMBER, STRING, TIMESTAMP, BOOL),
  Hash: casts(HASH, STRING, NUMBER),
  Time: { ...casts(TIMESTAMP, STRING, NUMBER), unix: unary(NUMBER, TIMESTAMP, (value) => restore(TIMESTAMP, value)) },
  Enum: { ...casts(ENUM, STRING, NUMBER), isSet: opcode('AND', BOOL, ENUM, ENUM) },
  Struct: {
    ...casts(ANY),
    fromBytes: unimplemented(structType('', []), BYTES),
  },
  Address: {
    ...casts(ADDRESS, STRING),
    isNull: unimplemented(BOOL, ADDRESS),
    isUser: unimplemented(BOOL, ADDRESS),
    isSystem: unimplemented(BOOL, ADDRESS),
    isInterop: unimplemented(BOOL, ADDRESS),
  },
  Decimal: {
    ...casts(ANY),
    decimals(site) {
      const type = site.given(1)[0]?.type ?? NONE
      if (type.kind !== 'decimal') refuse('type-mismatch', `Expected a decimal, found ${formatType(type)}`, site.span)
      return { type: NUMBER, value: number(type.places) }
    },
    convert(site) {
      const [places = NOTHING, value = NOTHING] = site.given(2).map((each) => coerce(each, NUMBER))
      return { type: NUMBER, value: op('MUL', op('POW', number(10), places), value) }
    },
  },
}

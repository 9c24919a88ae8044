// Productions that serve many types: control flow, wrappers, tuples, sequences, functions and storage.

import { toHex } from '@quoin/serialization'
import {
  asciiType,
  boolType,
  bufferType,
  type ClarityType,
  encodeValue,
  formatType,
  intType,
  listType,
  optionalType,
  responseType,
  tupleType,
  uintType,
  utf8Type,
} from '@quoin/serialization/clarity/internal'
import { fieldsOf, randomSequence, randomTuple, randomType, randomValue, witness } from './values.js'
import type { Place, Production, Writer } from './writer.js'

const FLAT = { buffer: bufferType, ascii: asciiType, utf8: utf8Type }

const ONE_ELEMENT: Readonly<Record<string, string>> = { buffer: '0x2a', ascii: '"*"', utf8: 'u"\\u{1f600}"' }

function asSequence(type: ClarityType) {
  if (type.kind === 'list') return { length: type.length, item: type.item, of: (n: number) => listType(type.item, n) }
  if (type.kind !== 'buffer' && type.kind !== 'ascii' && type.kind !== 'utf8') return undefined
  const of: (length: number) => ClarityType = FLAT[type.kind]
  return { length: type.length, item: of(1), of }
}

/** A sequence type with its element type. */
function anySequence(w: Writer): [ClarityType, ClarityType] {
  const type = randomSequence(w.dice, 2)
  return [type, asSequence(type)?.item ?? type]
}

const isInteger = (type: ClarityType) => type === intType || type === uintType
const several = (w: Writer, least: number, make: () => string) => w.dice.times(least + w.dice.below(3), make).join(' ')
const binding = (place: Place, name: string, type: ClarityType) => ({
  ...place,
  names: [...place.names, { name, type }],
})
const spelling = (w: Writer, name: string) => (w.version >= 2 && w.dice.chance(60) ? `${name}?` : name)

/** An expression whose value is thrown away, which a response may not be. */
export function statement(w: Writer, place: Place): string {
  const type = w.anyType()
  if (type.kind !== 'response') return w.expression(type, place)
  return `(is-ok (print ${w.expression(type, place)}))`
}

function wrapped(w: Writer, type: ClarityType, place: Place): string {
  return w.closed(w.dice.chance(50) ? optionalType(type) : responseType(type, uintType), place)
}

const letForm: Production = (w, type, place) => {
  let inner = place
  const bindings = w.dice.times(1 + w.dice.below(3), () => {
    const [name, bound] = [w.fresh('v'), w.dice.chance(40) ? type : w.anyType()]
    const written = `(${name} ${w.closed(bound, inner)})`
    inner = binding(inner, name, bound)
    return written
  })
  return `(let (${bindings.join(' ')}) ${w.dice.chance(40) ? statement(w, inner) : ''} ${w.expression(type, inner)})`
}

const matchForm: Production = (w, type, place) => {
  const [name, inner] = [w.fresh('m'), w.dice.chance(50) ? type : randomType(w.dice)]
  const first = `${name} ${w.expression(type, binding(place, name, inner))}`
  if (w.dice.chance(50)) return `(match ${w.closed(optionalType(inner), place)} ${first} ${w.expression(type, place)})`
  const second = `${name} ${w.expression(type, binding(place, name, uintType))}`
  return `(match ${w.closed(responseType(inner, uintType), place)} ${first} ${second})`
}

const tryForm: Production = (w, type, place) => {
  const { returns } = place
  if (returns?.kind === 'optional') return `(try! ${w.closed(optionalType(type), place)})`
  return returns?.kind === 'response' && `(try! ${w.closed(responseType(type, returns.err), place)})`
}

const CONTROL: Production[] = [
  (w, type, place) => `(if ${w.condition(place)} ${w.expression(type, place)} ${w.expression(type, place)})`,
  (w, type, place) => `(begin ${several(w, 0, () => statement(w, place))} ${w.expression(type, place)})`,
  (w, type, place) => `(print ${w.expression(type, place)})`,
  letForm,
  matchForm,
  tryForm,
  (w, type, place) => `(default-to ${w.expression(type, place)} ${w.closed(optionalType(type), place)})`,
  (w, type, place) => w.dice.chance(40) && `(unwrap-panic ${wrapped(w, type, place)})`,
  (w, type, place) => w.dice.chance(10) && `(unwrap-err-panic ${w.closed(responseType(boolType, type), place)})`,
  (w, type, place) => place.returns && `(unwrap! ${wrapped(w, type, place)} ${w.expression(place.returns, place)})`,
  (w, type, place) =>
    place.returns &&
    w.dice.chance(30) &&
    `(unwrap-err! ${w.closed(responseType(boolType, type), place)} ${w.expression(place.returns, place)})`,
  (w, type, place) =>
    type === boolType && place.returns && `(asserts! ${w.condition(place)} ${w.expression(place.returns, place)})`,
  (w, type, place) => w.version < 4 && w.dice.chance(50) && `(as-contract ${w.expression(type, place)})`,
  (w, type, place) => {
    const types = w.dice.times(w.dice.below(3), () => randomType(w.dice))
    const canCommit = type.kind === 'response' && place.writes
    const name = w.function(w.dice.pick(['private', canCommit ? 'public' : 'private', 'read-only']), types, type, place)
    return `(${name} ${types.map((each) => w.expression(each, place)).join(' ')})`
  },
]

const LOGIC: Production[] = [
  (w, type, place) => type === boolType && `(${w.dice.pick(['and', 'or'])} ${several(w, 1, () => w.condition(place))})`,
  (w, type, place) => {
    const compared = randomType(w.dice)
    return type === boolType && `(is-eq ${several(w, 1, () => w.expression(compared, place))})`
  },
  (w, type, place) => {
    if (type !== boolType) return false
    const ordered = w.version >= 2 && w.dice.chance(50) ? randomSequence(w.dice, 0) : w.dice.pick([intType, uintType])
    return `(${w.dice.pick(['<', '<=', '>', '>='])} ${w.expression(ordered, place)} ${w.expression(ordered, place)})`
  },
  (w, type, place) =>
    type === boolType && `(${w.dice.pick(['is-some', 'is-none'])} ${w.expression(optionalType(w.anyType()), place)})`,
  (w, type, place) =>
    type === boolType &&
    `(${w.dice.pick(['is-ok', 'is-err'])} ${w.expression(responseType(randomType(w.dice), uintType), place)})`,
  ...['+', '-', '*', '/', 'bit-and', 'bit-or', 'bit-xor'].map(
    (name): Production =>
      (w, type, place) =>
        isInteger(type) &&
        (w.version >= 2 || name.length === 1) &&
        `(${name} ${several(w, 1, () => w.expression(type, place))})`,
  ),
]

const CONSTRUCTORS: Production[] = [
  (w, type, place) => type.kind === 'optional' && `(some ${w.expression(type.item, place)})`,
  (w, type, place) => type.kind === 'response' && `(ok ${w.expression(type.ok, place)})`,
  (w, type, place) => type.kind === 'response' && `(err ${w.expression(type.err, place)})`,
  (w, type, place) => {
    if (type.kind !== 'tuple') return false
    const fields = fieldsOf(type).map(([name, field]) => `${name}: ${w.expression(field, place)}`)
    return `{ ${(w.dice.chance(50) ? fields.reverse() : fields).join(', ')} }`
  },
  (w, type, place) => {
    const holder = tupleType({ ...Object.fromEntries(fieldsOf(randomTuple(w.dice, 1))), wanted: type })
    return `(get wanted ${w.closed(holder, place)})`
  },
  (w, type, place) =>
    type.kind === 'optional' && `(get a ${w.closed(optionalType(tupleType({ a: type.item, b: intType })), place)})`,
  (w, type, place) => {
    if (type.kind !== 'tuple') return false
    const fields = fieldsOf(type)
    const cut = w.dice.below(fields.length)
    const base = fields.slice(0, cut + 1).map(([name, field], at) => [name, at === cut ? boolType : field] as const)
    return `(merge ${w.closed(tupleType(base), place)} ${w.closed(tupleType(fields.slice(cut)), place)})`
  },
  // Analysis lets the second branch have a field more than its type shows, which is what sanitising is for.
  (w, type, place) =>
    type.kind === 'tuple' &&
    w.dice.chance(30) &&
    `(if ${w.condition(place)} ${w.literal(type)} (merge ${w.literal(type)} { hidden: u1 }))`,
]

/** A production for sequences, or for optional ones. */
function sequence(
  wrapper: 'plain' | 'optional',
  make: (
    w: Writer,
    type: ClarityType,
    shape: NonNullable<ReturnType<typeof asSequence>>,
    place: Place,
  ) => string | false,
): Production {
  return (w, wanted, place) => {
    const type = wrapper === 'plain' ? wanted : wanted.kind === 'optional' && wanted.item
    const shape = type && asSequence(type)
    return shape && make(w, type, shape, place)
  }
}

/** The peer predates the fix of epoch 4.0 for `map` over several sequences of which one is empty. */
function column(w: Writer, type: ClarityType, place: Place): string {
  const written = w.closed(type, place)
  if (w.dialect.epoch < 4) return written
  const name = w.fresh('v')
  const one = type.kind === 'list' ? witness(w.dice, type) : ONE_ELEMENT[type.kind]
  return `(let ((${name} ${written})) (if (> (len ${name}) u0) ${name} ${one}))`
}

const mapForm = sequence('plain', (w, type, { length, item }, place) => {
  if (type.kind !== 'list') return false
  const source = () => column(w, listType(item, length), place)
  if (isInteger(item) && w.dice.chance(40)) return `(map ${w.dice.pick(['+', '-', '*'])} ${several(w, 1, source)})`
  if (item === boolType && w.dice.chance(40)) return `(map ${w.dice.pick(['and', 'or'])} ${source()} ${source()})`
  const inputs = w.dice
    .times(w.dice.pick([1, 1, 2, 3]), () => asSequence(anySequence(w)[0]))
    .flatMap((each) => each ?? [])
  const items = inputs.map((each) => each.item)
  const name = w.function('private', items, item, place)
  return `(map ${name} ${inputs.map((each) => (inputs.length > 1 ? column(w, each.of(length), place) : w.closed(each.of(length), place))).join(' ')})`
})

const SEQUENCES: Production[] = [
  sequence('plain', (w, type, { length, item }, place) => {
    const count = w.dice.below(Math.min(length, 4) + 1)
    return type.kind === 'list' && `(list ${w.dice.times(count, () => w.expression(item, place)).join(' ')})`
  }),
  sequence(
    'plain',
    (w, type, { length, item, of }, place) =>
      type.kind === 'list' && length > 1 && `(append ${w.closed(of(length - 1), place)} ${w.expression(item, place)})`,
  ),
  sequence('plain', (w, _, { length, of }, place) => {
    const parts = w.version >= 6 ? 2 + w.dice.below(3) : 2
    const part = () => w.closed(of(Math.floor(length / parts)), place)
    return length >= parts && `(concat ${w.dice.times(parts, part).join(' ')})`
  }),
  sequence(
    'plain',
    (w, type, { item }, place) => `(filter ${w.function('private', [item], boolType, place)} ${w.closed(type, place)})`,
  ),
  mapForm,
  mapForm,
  sequence(
    'optional',
    (w, _, { length, of }, place) => `(as-max-len? ${w.closed(of(length + w.dice.below(3)), place)} u${length})`,
  ),
  sequence(
    'optional',
    (w, type, _, place) => w.version >= 2 && `(slice? ${w.closed(type, place)} ${w.small(place)} ${w.small(place)})`,
  ),
  sequence('optional', (w, type, { item }, place) => {
    if (w.version < 2) return false
    if (type.kind === 'list')
      return `(replace-at? ${w.closed(type, place)} ${w.small(place)} ${w.expression(item, place)})`
    return `(replace-at? ${w.closed(type, place)} ${w.small(place)} ${ONE_ELEMENT[type.kind]})`
  }),
  (w, type, place) => {
    if (type.kind !== 'optional') return false
    const flat = type.item.kind === 'list' ? undefined : asSequence(type.item)
    const source = flat && w.dice.chance(70) ? flat.of(6) : listType(type.item, 4)
    return `(${spelling(w, 'element-at')} ${w.closed(source, place)} ${w.small(place)})`
  },
  (w, type, place) => {
    const [source, item] = anySequence(w)
    if (type !== optionalType(uintType)) return false
    return `(${spelling(w, 'index-of')} ${w.closed(source, place)} ${w.expression(item, place)})`
  },
  (w, type, place) => type === uintType && `(len ${w.expression(anySequence(w)[0], place)})`,
  (w, type, place) => {
    const [source, item] = isInteger(type) && w.dice.chance(30) ? [listType(type, 4), undefined] : anySequence(w)
    const step = item ? w.function('private', [item, type], type, { ...place, fuel: place.fuel - 1 }) : '+'
    return `(fold ${step} ${w.closed(source, place)} ${w.expression(type, place)})`
  },
]

const fromBytes: Production = (w, type, place) => {
  if (w.version < 2 || type.kind !== 'optional') return false
  const signature = formatType(type.item)
  if (w.dice.chance(30)) {
    return `(from-consensus-buff? ${signature} (unwrap-panic (to-consensus-buff? ${w.closed(type.item, place)})))`
  }
  const bytes = encodeValue(randomValue(w.dice, w.dice.chance(80) ? type.item : randomType(w.dice)))
  if (w.dice.chance(30)) bytes[w.dice.below(bytes.length)] = w.dice.below(w.dice.pick([16, 256]))
  // In epoch 4.0 the peer still has the price that is not defined for no bytes.
  const cut = w.dice.chance(10) && (bytes.length > 1 || w.dialect.epoch < 4)
  return `(from-consensus-buff? ${signature} 0x${toHex(cut ? bytes.slice(0, -1) : bytes)})`
}

function variable(w: Writer, type: ClarityType): string {
  const signature = formatType(type)
  return w.shared(`variable ${signature}`, (name) => `(define-data-var ${name} ${signature} ${w.literal(type)})`)
}

const KEY_TYPES = [boolType, uintType, tupleType({ a: boolType, b: optionalType(asciiType(1)) }), listType(boolType, 2)]

/** A map with values of this type, and a key for it. */
function entry(w: Writer, type: ClarityType, place: Place): string {
  const key = KEY_TYPES[type.size % KEY_TYPES.length] ?? boolType
  const signature = `${formatType(key)} ${formatType(type)}`
  const filled = (name: string) =>
    `(define-map ${name} ${signature}) (map-set ${name} ${w.literal(key)} ${w.literal(type)})`
  return `${w.shared(`map ${signature}`, filled)} ${w.expression(key, place)}`
}

/** Writes, and then often reads what it wrote. */
const writeForm: Production = (w, type, place) => {
  if (!place.writes) return false
  const stored = type.kind === 'optional' && w.dice.chance(70) ? type.item : undefined
  if (!stored)
    return `(begin (var-set ${variable(w, type)} ${w.expression(type, place)}) (var-get ${variable(w, type)}))`
  const target = entry(w, stored, { ...place, fuel: 0 })
  const write = `(print (${w.dice.pick(['map-set', 'map-insert'])} ${target} ${w.expression(stored, place)}))`
  return `(begin ${write} ${w.dice.chance(30) ? `(print (map-delete ${target}))` : ''} (map-get? ${target}))`
}

const STORAGE: Production[] = [
  (w, type) => `(var-get ${variable(w, type)})`,
  (w, type, place) => type.kind === 'optional' && `(map-get? ${entry(w, type.item, place)})`,
  (w, type, place) => type === boolType && place.writes && `(map-delete ${entry(w, randomType(w.dice, 0), place)})`,
  writeForm,
  fromBytes,
]

export const FORMS: readonly Production[] = [
  ...CONTROL,
  ...LOGIC,
  ...[CONSTRUCTORS, SEQUENCES].flatMap((family) => [...family, ...family, ...family]),
  ...STORAGE,
  ...STORAGE.slice(1),
]

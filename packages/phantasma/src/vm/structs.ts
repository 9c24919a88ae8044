import { keyOf, MAX_DEPTH, NONE, type Struct, type VMObject } from '@quoin/serialization/phantasma/internal'
import { halt, MAX_VALUE_SIZE, pastLimit } from './limits.js'

interface Measure {
  size: number
  depth: number
}

const measures = new WeakMap<Struct, Measure>()

function measure(struct: Struct): Measure {
  let known = measures.get(struct)
  if (!known) {
    known = { size: 1, depth: 1 }
    for (const [key, value] of struct.value.values()) grow(known, key, value)
    measures.set(struct, known)
  }
  return known
}

function grow(known: Measure, key: VMObject, value: VMObject): void {
  known.size += sizeOf(key) + sizeOf(value)
  if (value.type === 'Struct') known.depth = Math.max(known.depth, measure(value).depth + 1)
}

/** Roughly its bytes. */
export function sizeOf(object: VMObject): number {
  if (object.type === 'Struct') return measure(object).size
  return object.type === 'String' || object.type === 'Bytes' ? object.value.length + 1 : 4
}

export function getField(target: VMObject, key: VMObject): VMObject {
  if (target.type !== 'Struct') halt('InvalidCast', `expected a struct or an array, got ${target.type}`)
  if (key.type === 'None') halt('InvalidCast', 'a None cannot be a key')
  return (key.type === 'Struct' || key.type === 'Object' ? undefined : target.value.get(keyOf(key))?.[1]) ?? NONE
}

/** Structs are values. One that a single register holds is changed in place, so that filling an array is not quadratic. */
export class StructWriter {
  readonly #unshared = new WeakMap<VMObject, Map<string, readonly [VMObject, VMObject]>>()
  readonly #work: (amount: number) => void

  constructor(work: (amount: number) => void) {
    this.#work = work
  }

  /** Call before a value gets a second holder. */
  share(object: VMObject): VMObject {
    if (object.type === 'Struct') this.#unshared.delete(object)
    return object
  }

  put(target: VMObject, key: VMObject, value: VMObject): Struct {
    if (target.type !== 'Struct' && target.type !== 'None')
      halt('InvalidCast', `expected a struct or an array, got ${target.type}`)
    this.share(value)
    const own = this.#unshared.get(target)
    const entries = own ?? new Map(target.type === 'Struct' ? target.value : [])
    const struct: Struct = own && target.type === 'Struct' ? target : { type: 'Struct', value: entries }
    if (!own) this.#work(8 * entries.size)
    const known = measure(struct)
    const name = keyOf(key)
    const replaced = entries.get(name)
    if (replaced) known.size -= sizeOf(replaced[0]) + sizeOf(replaced[1])
    grow(known, key, value)
    if (known.size > MAX_VALUE_SIZE) pastLimit('The size of a struct', MAX_VALUE_SIZE)
    if (known.depth > MAX_DEPTH) pastLimit('The depth of a struct', MAX_DEPTH)
    this.#unshared.set(struct, entries.set(name, [key, value]))
    return struct
  }
}

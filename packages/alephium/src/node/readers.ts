import { fromHex, QuoinError } from '@quoin/serialization'

/** Turns a piece of a request into a typed value, or throws a `Mismatch`. */
export type Reader<T> = (json: unknown) => T

/** What is wrong with a piece of a request, in the words of the node's JSON library. */
export class Mismatch extends QuoinError<'INVALID_REQUEST'> {
  constructor(problem: string) {
    super('INVALID_REQUEST', problem.length > 1000 ? `${problem.slice(0, 1000)}…` : problem, {})
  }
}

export function mismatch(problem: string): never {
  throw new Mismatch(problem)
}

function kindOf(json: unknown): string {
  if (json === null) return 'null'
  return Array.isArray(json) ? 'sequence' : typeof json === 'object' ? 'dictionary' : typeof json
}

const expected = (kind: string, json: unknown): never => mismatch(`expected ${kind} got ${kindOf(json)}`)

/** The node takes a number where text is due, and the other way round. Past 2^53 a JSON number has lost digits. */
export const text: Reader<string> = (json) => {
  if (typeof json === 'string') return json
  if (typeof json !== 'number') return expected('string', json)
  return Math.abs(json) <= Number.MAX_SAFE_INTEGER ? String(json) : mismatch(`${json} must be written as a string`)
}

export const boolean: Reader<boolean> = (json) => {
  if (json === 'true' || json === 'false') return json === 'true'
  return typeof json === 'boolean' ? json : expected('boolean', json)
}

export const decimal: Reader<number> = (json) => (typeof json === 'number' ? json : expected('number', json))

const bigint: Reader<bigint> = (json) => {
  const digits = typeof json === 'string' || typeof json === 'number' ? text(json) : expected('number', json)
  return /^[+-]?\d{1,200}$/.test(digits) ? BigInt(digits) : mismatch(`For input string: "${digits}"`)
}

export function bounded(low: bigint, high: bigint, problem: (value: bigint) => string): Reader<bigint> {
  return (json) => {
    const value = bigint(json)
    return value >= low && value <= high ? value : mismatch(problem(value))
  }
}

const int32 = bounded(-(2n ** 31n), 2n ** 31n - 1n, (value) => `For input string: "${value}"`)
export const int: Reader<number> = (json) => Number(int32(json))

export const isHex = (digits: string): boolean => digits.length % 2 === 0 && !/[^0-9a-f]/i.test(digits)

export const bytes: Reader<Uint8Array> = (json) => {
  const digits = text(json)
  return isHex(digits) ? fromHex(digits) : mismatch(`Invalid hex string: ${digits}`)
}

export function oneOf<const T extends string>(what: string, choices: readonly T[]): Reader<T> {
  return (json) => choices.find((choice) => choice === json) ?? mismatch(`Invalid ${what}: ${text(json)}`)
}

export function list<T>(item: Reader<T>): Reader<T[]> {
  return (json) => (Array.isArray(json) ? json.map((element) => item(element)) : expected('sequence', json))
}

export function optional<T>(reader: Reader<T>): Reader<T | undefined> {
  const read = (json: unknown) => (json === undefined || json === null ? undefined : reader(json))
  return Object.assign(read, { isOptional: true })
}

export function mapped<T, U>(reader: Reader<T>, convert: (value: T) => U): Reader<U> {
  return (json) => convert(reader(json))
}

type Shape = Readonly<Record<string, Reader<unknown>>>
type Fields<S extends Shape> = { [Key in keyof S]: ReturnType<S[Key]> }

/** Other keys are ignored, as on the node. */
export function record<S extends Shape>(shape: S): Reader<Fields<S>> {
  return (json) => {
    if (kindOf(json) !== 'dictionary') expected('dictionary', json)
    const given = new Map(Object.entries(Object(json)))
    const fields: Record<string, unknown> = {}
    const missing: string[] = []
    for (const [key, reader] of Object.entries(shape)) {
      if (given.has(key)) fields[key] = reader(given.get(key))
      else if (!('isOptional' in reader)) missing.push(key)
    }
    if (missing.length > 0) mismatch(`missing keys in dictionary: ${missing.join(', ')}`)
    // Each key of the shape was filled by its own reader, or is optional.
    return fields as Fields<S>
  }
}

const withType = record({ type: text })

/** A union that is tagged by `type`. */
export function tagged<T>(variants: Readonly<Record<string, Reader<T>>>): Reader<T> {
  return (json) => {
    const { type } = withType(json)
    const variant = Object.hasOwn(variants, type) ? variants[type] : undefined
    return variant ? variant(json) : mismatch(`invalid tag for tagged object: ${type}`)
  }
}

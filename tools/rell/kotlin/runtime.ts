// Values and scopes of the Kotlin that the reference's tests are written in.
import { Unread } from './tokens.js'

/** Integers are `bigint`, lists and pairs are arrays, and an object is the scope of its members. */
export type Value = unknown
export type Code = (scope: Scope) => Value

export interface Argument {
  readonly name?: string | undefined
  readonly value: Value
}

/** Gives `undefined` if the arguments do not fit it. */
export type Overload = (args: readonly Argument[]) => { readonly result: Value } | undefined

/** The tool's own side of an object. A property that it lacks cannot be read or set. */
export type Host = Record<string, unknown>

export class Scope {
  readonly parent: Scope | undefined
  readonly host: Host
  readonly variables = new Map<string, Value>()
  readonly functions = new Map<string, Overload[]>()

  constructor(parent?: Scope, host: Host = {}) {
    this.parent = parent
    this.host = host
  }

  get(name: string): Value {
    if (this.variables.has(name)) return this.variables.get(name)
    if (name in this.host) return this.host[name]
    if (this.parent) return this.parent.get(name)
    throw new Unread(name)
  }

  set(name: string, value: Value): void {
    if (this.variables.has(name)) this.variables.set(name, value)
    else if (name in this.host) this.host[name] = value
    else if (this.parent) this.parent.set(name, value)
    else throw new Unread(name)
  }

  /** A later definition goes first, as an override does. */
  define(name: string, overload: Overload): void {
    this.functions.set(name, [overload, ...(this.functions.get(name) ?? [])])
  }

  call(name: string, args: readonly Argument[]): Value {
    for (const overload of this.functions.get(name) ?? []) {
      const called = overload(args)
      if (called) return called.result
    }
    const own = this.variables.get(name) ?? this.host[name]
    if (typeof own === 'function') return own.apply(this.host, positional(own, args))
    if (this.parent) return this.parent.call(name, args)
    throw new Unread(name)
  }
}

const parameterNames = new WeakMap<object, readonly string[]>()

/** Lets a host's function take its arguments by name. */
export function named<Fn extends object>(names: readonly string[], fn: Fn): Fn {
  parameterNames.set(fn, names)
  return fn
}

function positional(fn: object, args: readonly Argument[]): Value[] {
  const values: Value[] = []
  for (const [index, { name, value }] of args.entries()) {
    const position = parameterNames.get(fn)?.indexOf(name ?? '') ?? -1
    values[position < 0 ? Math.max(index, values.length) : position] = value
  }
  return values
}

export function show(value: Value): string {
  if (typeof value === 'object' && value !== null) throw new Unread('the text of an object')
  return String(value)
}

export function listOf(value: Value): Value[] {
  if (Array.isArray(value)) return value
  throw new Unread('a loop over what is no list')
}

export const rangeOf = (from: bigint, until: bigint): bigint[] =>
  Array.from({ length: Number(until - from) }, (_, index) => from + BigInt(index))

type Lambda = (...args: Value[]) => Value

function trimIndent(text: string): string {
  const lines = text.replace(/^ *\n|\n *$/g, '').split('\n')
  const indent = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)))
  return lines.map((line) => line.slice(indent)).join('\n')
}

/** Methods of texts, lists and numbers. Kotlin's compiler has vouched for their arguments. */
const METHODS: Readonly<Record<string, (self: never, ...args: never[]) => Value>> = {
  trimIndent,
  trim: (text: string) => text.trim(),
  uppercase: (text: string) => text.toUpperCase(),
  lowercase: (text: string) => text.toLowerCase(),
  repeat: (text: string, count: bigint) => text.repeat(Number(count)),
  replace: (text: string, old: string, next: string) => text.split(old).join(next),
  split: (text: string, separator: string) => text.split(separator),
  startsWith: (text: string, prefix: string) => text.startsWith(prefix),
  endsWith: (text: string, suffix: string) => text.endsWith(suffix),
  contains: (text: string, part: string) => text.includes(part),
  substring: (text: string, from: bigint, to?: bigint) => text.slice(Number(from), Number(to ?? text.length)),
  format: (text: string, ...args: Value[]) => {
    const rest = [...args]
    return text.replace(/%(?:(\d)\$)?[sd]/g, (_, place) => show(place ? args[place - 1] : rest.shift()))
  },
  substringBefore: (text: string, mark: string) => text.split(mark)[0],
  pow: (base: bigint, exponent: bigint) => base ** exponent,
  withIndex: (list: Value[]) => list.map((item, index) => [BigInt(index), item]),
  toMutableList: (list: Value[]) => [...list],
  toString: show,
  toLong: (value: string) => BigInt(value),
  toList: listOf,
  toTypedArray: listOf,
  isEmpty: (list: Value[]) => list.length === 0,
  isNotEmpty: (list: Value[]) => list.length > 0,
  add: (list: Value[], item: Value) => list.push(item),
  map: (list: Value[], lambda: Lambda) => list.map((item) => lambda(item)),
  forEach: (list: Value[], lambda: Lambda) => list.map((item) => lambda(item)),
  let: (self: Value, lambda: Lambda) => lambda(self),
  joinToString: named(['separator', 'prefix', 'postfix'], (list: Value[], ...args: Value[]) => {
    const lambda = args.find((arg): arg is Lambda => typeof arg === 'function') ?? show
    const [separator = ', ', prefix = '', postfix = ''] = args.map((arg) => (typeof arg === 'string' ? arg : undefined))
    return prefix + list.map((item) => show(lambda(item))).join(separator) + postfix
  }),
}

export function callMethod(self: Value, name: string, args: readonly Argument[]): Value {
  if (self instanceof Scope) return self.call(name, args)
  const method = Object.hasOwn(METHODS, name) ? METHODS[name] : undefined
  if (!method) throw new Unread(name)
  return Reflect.apply(method, undefined, [self, ...positional(method, args)])
}

export function propertyOf(self: Value, name: string): Value {
  if (self instanceof Scope) return self.get(name)
  if (name === 'size' || name === 'length') return BigInt(Object(self).length)
  if (name === 'first' || name === 'second') return listOf(self)[name === 'first' ? 0 : 1]
  throw new Unread(name)
}

const list = (...items: Value[]): Value[] => items

/** Kotlin's own functions. */
export const STANDARD: Host = {
  listOf: list,
  arrayOf: list,
  mutableListOf: list,
  Pair: list,
  listOfNotNull: (...items: Value[]) => items.filter((item) => item !== null),
  run: (lambda: Lambda) => lambda(),
  BigInteger: new Scope(undefined, { ONE: 1n, TEN: 10n, valueOf: BigInt }),
  Long: new Scope(undefined, { MAX_VALUE: 2n ** 63n - 1n, MIN_VALUE: -(2n ** 63n) }),
}

import type { Span } from '@quoin/core/engine'
import type { Place } from '../check/assignment.js'
import type { Typed, Value } from '../check/program.js'
import { reportAs, type Scope, warn } from '../check/scope.js'
import { BUILT_IN_TYPES, type Field, NONE, PLAIN_KINDS, type Type } from '../check/types.js'
import { castTo, interop } from '../check/values.js'
import { LIVE_INTEROPS, NATIVE_CONTRACTS, STAKE_METHODS } from '../live-chain.js'

/** One call of a library's method. */
export interface Site {
  readonly scope: Scope
  readonly span: Span
  /** The type between `<` and `>`, or else the one that is wanted. */
  readonly generic: Type | undefined
  /** The arguments, of which there are exactly as many as `count` asks. */
  given(count: number): readonly Typed[]
  /** The same, or more. */
  atLeast(count: number): readonly Typed[]
  /** The arguments as values of these types. */
  values(...types: readonly Type[]): Value[]
  /** `Math.min`. */
  readonly name: string
  /** The first argument, to assign to. */
  place(): Place
}

export type Result = Pick<Typed, 'type' | 'value'>
export type Library = Readonly<Record<string, (site: Site) => Result>>

/** Reports a call that cannot be counted on to work on the live chain, as the settings ask. */
export function reportMissing({ scope, span }: Site, code: string, message: string): void {
  const { file } = scope.module
  reportAs(
    file.settings.nativeCheck,
    file,
    code,
    message,
    span,
    "The compiler option nativeCheck: 'warn' lets it compile",
  )
}

export function callInterop(site: Site, name: string, args: readonly Value[], type: Type): Result {
  if (!LIVE_INTEROPS.has(name) && !name.startsWith('Format.'))
    reportMissing(site, 'unavailable', `The interop ${name} is unavailable on the live chain`)
  site.scope.uses.add(name)
  return { type, value: interop(name, args, type.kind !== 'none') }
}

function checkTarget(site: Site, name: string, method: string | undefined): void {
  const qualified = `${name}.${method}`
  if (NATIVE_CONTRACTS.has(name)) {
    if (method !== undefined && !STAKE_METHODS.has(qualified))
      reportMissing(site, 'unavailable', `The native method ${qualified} is unavailable on the live chain`)
  } else if (name !== name.toUpperCase() && NATIVE_CONTRACTS.has(name.toLowerCase())) {
    warn(site.scope, 'unknown-contract', `The chain's own contract is ${name.toLowerCase()}, not ${name}`, site.span)
  } else site.scope.module.calls.add(name)
}

/** The first argument is the method's name. `names` are those of the contract and the method, where known. */
export function callContract(
  site: Site,
  contract: Value,
  args: readonly Value[],
  type: Type,
  names: readonly (string | undefined)[],
): Result {
  const [name, method] = names
  if (name !== undefined) checkTarget(site, name, method)
  site.scope.uses.add('contract')
  return { type, value: { kind: 'switch', contract, args, returns: type.kind !== 'none' } }
}

export interface Declared {
  readonly name: string
  readonly parameters: readonly (Field & { readonly blob: boolean })[]
  /** Absent for `T`. */
  readonly returns: Type | undefined
  readonly target: string | undefined
}

function typeNamed(name: string): Type {
  if (name.endsWith('[]')) return { kind: 'array', item: typeNamed(name.slice(0, -2)) }
  return BUILT_IN_TYPES.get(name) ?? { kind: PLAIN_KINDS.find((kind) => kind === name) ?? 'any' }
}

/** Reads a row of a library's table. */
export function readRow(row: string): Declared {
  const [, name = '', list = '', result, target] = /^(\w+)\((.*)\)(?::(\S+))?(?: = (.*))?$/.exec(row) ?? []
  const parameters = [...list.matchAll(/(\w+):([^,]+)/g)].map(([, parameter = '', type = '']) => {
    return { name: parameter, type: typeNamed(type), blob: type === 'blob' }
  })
  return { name, parameters, target, returns: result === 'T' ? undefined : result ? typeNamed(result) : NONE }
}

export function argumentsFor(site: Site, { parameters }: Declared): Value[] {
  const values = site.values(...parameters.map(({ type }) => type))
  return values.map((value, index) => (parameters[index]?.blob ? castTo('Bytes', value) : value))
}

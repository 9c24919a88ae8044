import type { AbiState, AbiType } from '@quoin/core/adapter'
import { valueToJson } from '@quoin/serialization/silex/internal'
import type { KeyTemplate } from '../client/storage-keys.js'
import type { Call, Constant, Expression, Program, Variable } from '../language/tree.js'
import { isScalar } from '../language/types/model.js'
import { abiType } from './abi-types.js'

/** Variables and functions are followed at most this far, and a key has at most this many parts. */
const MAX_STEPS = 64

export const nativeKey = ({ callee: { target } }: Call): string => (target.kind === 'native' ? target.key : '')

/** Reads how one storage key is built. What is not constant in it becomes a part of the state's key. */
class KeyReader {
  readonly parts: AbiType[] = []
  /** The names of the constants and functions that it went through, and its literal texts. */
  readonly names: string[] = []
  readonly #program: Program
  readonly #arguments = new Map<Variable, Expression>()
  #steps = 0

  constructor(program: Program) {
    this.#program = program
  }

  /** Looks through variables that are never assigned, and through functions that only return something. */
  #unfold(expression: Expression): Expression {
    if (this.#steps++ > MAX_STEPS) return expression
    if (expression.kind === 'group') return this.#unfold(expression.inner)
    if (expression.kind === 'variable') {
      const { variable } = expression
      const known = this.#arguments.get(variable) ?? variable.initial
      const unfolded = known && this.#unfold(known)
      // A number that a variable starts with is one case among many; a text is how the key is made.
      const matters = unfolded && (/^(string|tuple|array)$/.test(variable.type.kind) || this.#arguments.has(variable))
      return matters && unfolded.type?.kind === variable.type.kind ? unfolded : expression
    }
    if (expression.kind !== 'call' || expression.callee.target.kind !== 'chunk') return expression
    const { name, body, parameters, receiver } = this.#program.functions[expression.callee.target.id] ?? {}
    const last = body?.at(-1)
    const isPlain = !receiver && body?.slice(0, -1).every(({ kind }) => kind === 'let')
    if (
      !isPlain ||
      last?.kind !== 'return' ||
      !last.value ||
      !/^(string|tuple|array)$/.test(last.value.type?.kind ?? '')
    )
      return expression
    for (const [index, parameter] of (parameters ?? []).entries()) {
      const argument = expression.args[index]
      if (argument?.kind === 'constant' && argument.type.kind === 'string') this.#arguments.set(parameter, argument)
    }
    const unfolded = this.#unfold(last.value)
    if (unfolded.kind === 'call') return expression
    this.names.push(name ?? '')
    return unfolded
  }

  #note({ name, value }: Constant): void {
    this.names.push(name ?? (value.kind === 'string' ? value.value : ''))
  }

  #part({ type }: Expression): number | undefined {
    const converted = type && abiType(type)
    return converted && converted.kind !== 'any' && converted.kind !== 'tuple'
      ? this.parts.push(converted) - 1
      : undefined
  }

  #text(given: Expression): (string | number | undefined)[] {
    const expression = this.#unfold(given)
    if (expression.kind === 'binary' && expression.type?.kind === 'string')
      return [...this.#text(expression.left), ...this.#text(expression.right)]
    if (expression.kind === 'constant' && isScalar(expression.type)) {
      this.#note(expression)
      return [String(expression.value.value)]
    }
    if (expression.kind === 'cast')
      return [
        this.#part(expression.to === 'string' && expression.inner.type?.kind !== 'any' ? expression.inner : expression),
      ]
    if (expression.kind === 'call') {
      const [subject, base] = expression.args
      const isDecimal =
        base?.kind === 'constant' && base.value.value === 10n && /^u\d+\.to_string$/.test(nativeKey(expression))
      if (subject && (isDecimal || /^(Address\.to_string|Hash\.to_hex)$/.test(nativeKey(expression))))
        return [this.#part(subject)]
    }
    return [expression.type && isScalar(expression.type) ? this.#part(expression) : undefined]
  }

  read(given: Expression): KeyTemplate | undefined {
    const expression = this.#unfold(given)
    if (expression.kind === 'constant') {
      for (const each of [expression, ...(expression.items ?? [])]) this.#note(each)
      return abiType(expression.type) && expression.value.kind !== 'opaque'
        ? { constant: valueToJson(expression.value) }
        : undefined
    }
    if (expression.kind === 'tuple' || expression.kind === 'array') {
      const items = expression.items.map((item) => this.read(item))
      return items.every((item) => item !== undefined) ? { items } : undefined
    }
    if (expression.type?.kind !== 'string') return this.#part(expression)
    const text = this.#text(expression)
    return text.every((part) => part !== undefined) ? { text } : undefined
  }
}

/** `balance` of `BALANCE_PREFIX`, of `balance_key(…)` or of `"balance:"`. A key with no name in it goes by its type. */
function nameOf({ names, parts: [first] }: KeyReader): string {
  const named = names
    .find((name) => /[A-Za-z]/.test(name))
    ?.replace(/^(key|prefix)_(?=.)|(?<=.)(_(key|prefix))+$/gi, '')
  const by = first?.kind === 'address' && first.contract !== undefined ? 'hash' : first?.kind
  return named?.match(/[A-Za-z][A-Za-z\d]*/g)?.join('_') ?? (by ? `by_${by}` : 'value')
}

/** Gives each name that is taken a number. */
export function uniqueNamer(): (name: string) => string {
  const taken = new Set<string>()
  const bare = (name: string): string => name.toLowerCase().replaceAll('_', '')
  return (name) => {
    let free = name
    for (let count = 2; taken.has(bare(free)); count++) free = `${name}_${count}`
    taken.add(bare(free))
    return free
  }
}

/**
 * Storage is untyped on the chain. Each way in which the source builds a key for `store` is one state, whose type is
 * that of the values stored under it, or `any` where they differ.
 */
export function stateOf(program: Program): AbiState[] {
  const found = new Map<string, { reader: KeyReader; native: KeyTemplate; types: Map<string, AbiType> }>()
  for (const call of program.nativeCalls) {
    const [, key, value] = call.args
    if (nativeKey(call) !== 'Storage.store' || !key || !value?.type) continue
    const reader = new KeyReader(program)
    const native = reader.read(key)
    if (native === undefined) continue
    const id = JSON.stringify([native, reader.parts])
    const state = found.get(id) ?? { reader, native, types: new Map<string, AbiType>() }
    const type = abiType(value.type)
    // What is stored as any was mostly loaded from the same key, and says nothing of its type.
    if (type && !JSON.stringify(type).includes('"kind":"any"')) state.types.set(JSON.stringify(type), type)
    found.set(id, state)
  }
  const unique = uniqueNamer()
  return [...found.values()].map(({ reader, native, types }) => {
    const [only = { kind: 'any' }, other] = types.values()
    const type: AbiType = other ? { kind: 'any' } : only
    const [first, second] = reader.parts
    const name = unique(nameOf(reader))
    if (!first) return { name, native, type: type.kind === 'optional' ? type : { kind: 'optional', value: type } }
    return { name, native, type, key: second ? { kind: 'tuple', items: reader.parts } : first }
  })
}

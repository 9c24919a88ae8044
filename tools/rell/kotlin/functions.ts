// Reads Kotlin's functions, and chooses among overloads by the kinds of their arguments.
import { block, expression, Return, type } from './expressions.js'
import { type Argument, type Code, Scope, type Value } from './runtime.js'
import type { Cursor } from './tokens.js'

interface Parameter {
  readonly name: string
  readonly type: string
  readonly vararg: boolean
  readonly initial: Code | undefined
}

const PRIMITIVES: Readonly<Record<string, string>> = {
  String: 'string',
  Int: 'bigint',
  Long: 'bigint',
  Boolean: 'boolean',
}

function accepts(declared: string, value: Value): boolean {
  if (value === null) return declared.endsWith('?')
  const name = declared.replace('?', '')
  if (name === 'List' || Array.isArray(value)) return !PRIMITIVES[name] && name !== 'Function' && Array.isArray(value)
  return /^(Any|T)$/.test(name) || typeof value === (PRIMITIVES[name] ?? (name === 'Function' ? 'function' : 'object'))
}

/** The scope of a call, if the arguments fit the parameters. */
function bind(parameters: readonly Parameter[], args: readonly Argument[], owner: Scope): Scope | undefined {
  const scope = new Scope(owner)
  const rest = args.filter(({ name }) => name === undefined).map(({ value }) => value)
  if (args.some(({ name }) => name && !parameters.some((parameter) => parameter.name === name))) return undefined
  for (const [index, { name, type: declared, vararg, initial }] of parameters.entries()) {
    const named = args.filter((arg) => arg.name === name).map(({ value }) => value)
    // A lambda at the end goes to the last parameter.
    const kept = Number(typeof rest.at(-1) === 'function' && declared !== 'Function' && index < parameters.length - 1)
    const given = named.length > 0 ? named : rest.splice(0, Math.min(vararg ? rest.length : 1, rest.length - kept))
    if (!given.every((value) => accepts(declared, value)) || (given.length === 0 && !vararg && !initial))
      return undefined
    scope.variables.set(name, vararg ? given : given.length > 0 ? given[0] : initial?.(scope))
  }
  return rest.length === 0 ? scope : undefined
}

function parameter(cursor: Cursor): Parameter {
  const [vararg, name] = [cursor.accept('vararg'), cursor.next().text]
  cursor.expect(':')
  return { name, vararg, type: type(cursor), initial: cursor.accept('=') ? expression(cursor) : undefined }
}

export function method(cursor: Cursor, name: string): Code {
  cursor.expect('(')
  const parameters = cursor.list(')', () => parameter(cursor))
  if (cursor.accept(':')) type(cursor)
  if (!cursor.at('=') && !cursor.at('{')) return () => undefined
  const body = cursor.accept('=') ? expression(cursor) : block(cursor)
  return (owner) =>
    owner.define(name, (args) => {
      const scope = bind(parameters, args, owner)
      try {
        return scope && { result: body(scope) }
      } catch (error) {
        if (error instanceof Return) return { result: error.value }
        throw error
      }
    })
}

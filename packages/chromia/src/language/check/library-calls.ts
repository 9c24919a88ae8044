import { refuse, type Span } from '@quoin/core/engine'
import type { Context, Run } from '../../vm/context.js'
import { callNative } from '../../vm/invoke.js'
import type { Native } from '../../vm/library/entry.js'
import { Closure, type Value } from '../../vm/values.js'
import type { Builtin, BuiltinParameter } from '../builtins.js'
import { resolveType } from '../resolve-type.js'
import { commonType, isAssignable } from '../subtyping.js'
import type { NodeOf, TypeNode } from '../syntax/tree.js'
import { itemOf, NOTHING, partsOf, present, type Type, virtualPart } from '../types.js'
import { type Assigned, apply, evaluateInto } from './arguments.js'
import type { Body } from './body.js'
import { type Code, tryConvert } from './code.js'
import { value } from './expressions.js'
import { hasSqlForm } from './sql.js'

export interface Argument {
  readonly name?: string | undefined
  readonly code: Code
}

type Variables = Map<string, Type>

const headOf = (node: TypeNode): string => (node.kind === 'named' ? node.path[0].name : '')

function innerNodes(node: TypeNode): readonly TypeNode[] {
  if (node.kind === 'function') return [...node.parameters, node.result]
  return node.kind === 'named' ? node.args : node.kind === 'tuple' ? node.fields.map(({ type }) => type) : [node.of]
}

/** What `Self`, `T`, `K` and `V` stand for in the members of a type. */
function ownVariables(self: Type): Variables {
  const full = self.kind === 'virtual' ? self.full : self
  const part = self.kind === 'virtual' ? virtualPart : (type: Type) => type
  const variables: Variables = new Map([
    ['Self', self],
    ['Full', full],
  ])
  const item = full.kind === 'try_call_result' ? full.item : itemOf(self)
  if (item) variables.set('T', item)
  return full.kind === 'map' ? variables.set('K', full.key).set('V', part(full.value)) : variables
}

/** The type that stands for the `T` of `iterable<T>`, `collection<T>`, `lazy<T>` or `T?`. */
function innerType(node: TypeNode, actual: Type): Type | undefined {
  const head = headOf(node)
  if (head === 'iterable' || head === 'collection') return itemOf(actual)
  if (node.kind === 'nullable') return present(actual)
  return head === 'lazy' ? actual : undefined
}

function infer(node: TypeNode, actual: Type, variables: Variables, fixed: Variables): void {
  const head = headOf(node)
  if (/^[A-Z]$/.test(head)) {
    const known = variables.get(head) ?? NOTHING
    if ((fixed.get(head) ?? NOTHING).kind === 'nothing') variables.set(head, commonType(known, actual) ?? known)
    return
  }
  const item = innerType(node, actual)
  const parts = item ? [item] : actual.kind === 'function' ? [...actual.parameters, actual.result] : partsOf(actual)
  for (const [index, inner] of innerNodes(node).entries()) infer(inner, parts[index] ?? NOTHING, variables, fixed)
}

function isSettled(node: TypeNode, variables: Variables): boolean {
  const head = headOf(node)
  if (/^(anything|iterable|collection|lazy)$/.test(head)) return false
  return /^[A-Z]$/.test(head)
    ? (variables.get(head) ?? NOTHING).kind !== 'nothing'
    : innerNodes(node).every((inner) => isSettled(inner, variables))
}

const typeIn = (body: Body, node: TypeNode, variables: Variables): Type =>
  resolveType({ scope: body.site.library, variables, later: () => {} }, node)

function pass(body: Body, node: TypeNode, code: Code, variables: Variables, promote: boolean): Run | undefined {
  const head = headOf(node)
  const [inner = node] = innerNodes(node)
  if (head === 'anything') return code.run
  if (head === 'lazy') {
    const run = pass(body, inner, code, variables, promote)
    return run && ((frame) => new Closure('', () => run(frame)))
  }
  if (head === 'iterable' || head === 'collection') {
    const item = head === 'iterable' || /^(list|set)$/.test(code.type.kind) ? itemOf(code.type) : undefined
    return item && isAssignable(typeIn(body, inner, variables), item) ? code.run : undefined
  }
  const type = typeIn(body, node, variables)
  return promote || isAssignable(type, code.type) ? tryConvert(code, type)?.run : undefined
}

function parameterAt(
  parameters: readonly BuiltinParameter[],
  name: string | undefined,
  index: number,
): [BuiltinParameter | undefined, number] {
  const position =
    name === undefined ? index : parameters.findIndex((parameter) => parameter.name === name && !parameter.rest)
  return [parameters[position] ?? (name === undefined ? parameters.find(({ rest }) => rest) : undefined), position]
}

function fit(body: Body, { parameters, result }: Builtin, self: Type, args: readonly Argument[], promote: boolean) {
  const fixed = ownVariables(self)
  const variables = new Map(fixed)
  const placed = args.map(({ name, code }, index) => [...parameterAt(parameters ?? [], name, index), code] as const)
  const positions = new Set(placed.map(([, position]) => position))
  if (
    !parameters ||
    positions.size < args.length ||
    parameters.some(({ optional }, position) => !optional && !positions.has(position))
  )
    return undefined
  for (const [parameter, , code] of placed) if (parameter) infer(parameter.type, code.type, variables, fixed)
  // There is no `unit?`, so such an overload is not for a function that returns nothing.
  if (result.kind === 'nullable' && variables.get(headOf(result.of))?.kind === 'unit') return undefined
  const assigned: Assigned[] = []
  const types: Type[] = []
  for (const [parameter, position, code] of placed) {
    const run = parameter && pass(body, parameter.type, code, variables, promote)
    if (!run) return undefined
    assigned.push({ position, run })
    types[position] = isSettled(parameter.type, variables) ? typeIn(body, parameter.type, variables) : code.type
  }
  return {
    assigned,
    types,
    result: variables.get(headOf(result)) ?? (headOf(result) === 'nothing' ? NOTHING : typeIn(body, result, variables)),
  }
}

function nativeOf(
  body: Body,
  { signature, native }: Builtin,
  self: Type,
  args: readonly Type[],
  result: Type,
  span: Span,
): Native {
  if (/^(rell\.test\.|assert_)/.test(signature) && !body.inTest)
    refuse('not-allowed', 'This is available only in a test module', span)
  if (
    /^(op_context\.(?!exists)|is_signer)/.test(signature) &&
    (body.kind === 'query' || (body.site.module.test && signature.startsWith('op_')))
  ) {
    refuse('not-allowed', `A ${body.site.module.test ? 'test module' : 'query'} has no op_context`, span)
  }
  if (/^(op_context\.|chain_context\.|is_signer|print|log|try_call)/.test(signature) && body.kind === 'constant')
    refuse('not-allowed', 'A constant can call only pure library functions', span)
  return typeof native === 'function'
    ? native
    : native.bind({ self, args, result, refuse: (message) => refuse('type-mismatch', message, span) })
}

/** A property or constant of the library. */
export function libraryValue(
  body: Body,
  overloads: readonly Builtin[],
  self: Type,
  receiver: Code | undefined,
  span: Span,
): Code {
  const builtin =
    overloads.find(({ parameters }) => !parameters) ??
    refuse('not-a-value', 'This function is not a value', span, "Call it, or write '(*)' after it")
  const type = typeIn(body, builtin.result, ownVariables(self))
  const native = nativeOf(body, builtin, self, [], type, span)
  return {
    type,
    span,
    sql: hasSqlForm(builtin.signature),
    run: (frame) => callNative(frame.context, native, receiver ? [receiver.run(frame)] : []),
  }
}

function noOverload(overloads: readonly Builtin[], given: string, span: Span): never {
  return refuse(
    'wrong-arguments',
    `The function does not take (${given})`,
    span,
    `It is ${overloads.map(({ signature }) => signature.replace('#', '.')).join(', or ')}`,
  )
}

export function applyLibrary(
  body: Body,
  overloads: readonly Builtin[],
  self: Type,
  receiver: Code | undefined,
  args: readonly Argument[],
  span: Span,
): Code {
  for (const promote of [false, true]) {
    for (const builtin of overloads) {
      const found = fit(body, builtin, self, args, promote)
      if (!found) continue
      const native = nativeOf(body, builtin, self, found.types, found.result, span)
      const assigned = receiver
        ? [
            { position: 0, run: receiver.run },
            ...found.assigned.map(({ position, run }) => ({ position: position + 1, run })),
          ]
        : found.assigned
      return {
        type: found.result,
        span,
        sql: hasSqlForm(builtin.signature),
        run: (frame) => callNative(frame.context, native, evaluateInto([], assigned, frame)),
      }
    }
  }
  return noOverload(overloads, args.map(({ code }) => code.type.name).join(', '), span)
}

/** `f(*)` for a library function. Among overloads, the expected type decides. */
function partialLibrary(
  body: Body,
  overloads: readonly Builtin[],
  self: Type,
  receiver: Code | undefined,
  node: NodeOf<'call'>,
  hint: Type | undefined,
): Code {
  const variables = ownVariables(self)
  const wanted = hint && present(hint)
  const bound = node.args.filter((arg) => arg.value.kind !== 'wildcard').length
  const candidates = overloads.flatMap((builtin) => {
    const all = builtin.parameters ?? []
    const required = all.filter(({ optional }) => !optional).length
    const count =
      wanted?.kind === 'function'
        ? Math.max(required, bound + wanted.parameters.length)
        : bound > 0
          ? Math.max(required, bound)
          : all.length
    const taken = all.slice(0, count)
    if (
      !builtin.parameters ||
      ![...taken.map(({ type }) => type), builtin.result].every((type) => isSettled(type, variables))
    )
      return []
    return { builtin, parameters: taken.map(({ name, type }) => ({ name, type: typeIn(body, type, variables) })) }
  })
  const suits = ({ parameters }: (typeof candidates)[number]) =>
    wanted?.kind === 'function' &&
    parameters.length === bound + wanted.parameters.length &&
    wanted.parameters.every((type, index) => isAssignable(parameters[bound + index]?.type ?? NOTHING, type))
  const { builtin, parameters } =
    (candidates.length === 1 ? candidates[0] : candidates.find(suits)) ?? noOverload(overloads, '*', node.span)
  const result = typeIn(body, builtin.result, variables)
  const native = nativeOf(
    body,
    builtin,
    self,
    parameters.map(({ type }) => type),
    result,
    node.span,
  )
  const bind = (first: readonly Value[]) => (context: Context, args: Value[]) =>
    callNative(context, native, [...first, ...args])
  const name = builtin.signature.replace('#', '.').replace(/[|(].*/, '')
  return apply(
    body,
    { name, parameters, result, prepare: (frame) => bind(receiver ? [receiver.run(frame)] : []) },
    node.args,
    node.span,
  )
}

export function callLibrary(
  body: Body,
  overloads: readonly Builtin[],
  self: Type,
  receiver: Code | undefined,
  node: NodeOf<'call'>,
  hint: Type | undefined,
): Code {
  if (node.args.some((arg) => arg.value.kind === 'wildcard'))
    return partialLibrary(body, overloads, self, receiver, node, hint)
  const variables = ownVariables(self)
  const fixed = new Map(variables)
  const args = node.args.map(({ name, value: arg }, index): Argument => {
    const [only, other] = overloads.flatMap(({ parameters = [] }) =>
      parameters.length >= node.args.length && parameters.filter(({ optional }) => !optional).length <= node.args.length
        ? (parameterAt(parameters, name, index)[0] ?? [])
        : [],
    )
    const code = value(
      body,
      arg,
      only && !other && isSettled(only.type, variables) ? typeIn(body, only.type, variables) : undefined,
    )
    if (only && !other) infer(only.type, code.type, variables, fixed)
    return { name, code }
  })
  const [first, second] = node.args
  const signature = overloads[0]?.signature ?? ''
  if (signature.startsWith('op_context.emit_event') && first?.value.kind === 'literal' && second) {
    const encodes = args[1]?.code.encodes
    body.site.compilation.events.push({
      name: String(first.value.value),
      type: encodes?.type,
      pretty: encodes?.pretty ?? false,
    })
  }
  if (signature.includes('assert_not_null')) body.learn(args[0]?.code.implies)
  if (signature.includes('assert_true') && body.analysesDeeply) body.learn(args[0]?.code.whenTrue)
  return applyLibrary(body, overloads, self, receiver, args, node.span)
}

import type { Span } from '@quoin/core/engine'
import { isExternal } from '../../release/natives.js'
import { libraryTypes, type Signature } from '../library.js'
import { refuse } from '../refusal.js'
import { checkCount, readFields, readReturnType, readType } from '../syntax/type-syntax.js'
import type { Block, Expression, FunctionDeclaration, Variable } from '../tree.js'
import { ANY, type FunctionType, showType, type Type, U64 } from '../types/model.js'
import { resembles, sameHead } from '../types/relations.js'
import type { Context } from './context.js'
import { recovering } from './recovery.js'
import { readBlock } from './statements.js'

/** Only a `return`, or an `if` and `else` that both end in one, count. */
function endsInReturn(body: Block | undefined): boolean {
  const last = body?.at(-1)
  return last?.kind === 'if' ? endsInReturn(last.body) && endsInReturn(last.otherwise) : last?.kind === 'return'
}

function checkReturns({ returns, body, span }: FunctionDeclaration): void {
  if (!returns || endsInReturn(body)) return
  refuse('missing-return', `This function must end by returning a ${showType(returns)}`, span)
}

function readParameters(context: Context, close: string): Variable[] {
  return readFields(context.cursor, context.types, close).map(({ name, type, span }) => {
    if (context.variable(name)) refuse('duplicate-name', `There is already a variable ${name}`, span)
    return context.declare({ ...span, text: name }, type)
  })
}

function readBody(context: Context, returns: Type | undefined): Block {
  const outer = context.returns
  context.returns = returns
  const body = readBlock(context, false)
  context.returns = outer
  return body
}

export function readClosure(context: Context, expected: FunctionType | undefined): Expression {
  const { cursor } = context
  const open = cursor.advance()
  return context.scoped(() => {
    const parameters = open.text === '|' ? readParameters(context, '|') : []
    const written = readReturnType(cursor, context.types)
    const span = cursor.since(open)
    if (written && expected?.returns && !resembles(expected.returns, written)) {
      refuse('type-mismatch', `This closure must return ${showType(expected.returns)}`, span)
    }
    const declared = expected ? expected.returns : written
    const body = readBody(context, expected ? declared : (written ?? ANY))
    const inferred = body.find((statement) => statement.kind === 'return')?.value?.type
    const returns = (expected ? declared?.kind === 'generic' : !declared) ? (inferred ?? declared) : declared
    const closure = {
      kind: 'closure',
      name: '(closure)',
      span,
      receiver: undefined,
      parameters,
      returns,
      body,
    } as const
    checkReturns(closure)
    const id = context.functions.push(closure) - 1
    return { kind: 'closure', id, type: { kind: 'fn', parameters: parameters.map(({ type }) => type), returns }, span }
  })
}

/** The `(self Type)` before a method's name. */
function readReceiver(context: Context): Variable {
  const { cursor } = context
  const word = cursor.name()
  const type = readType(cursor, context.types)
  if ((type.kind !== 'struct' && type.kind !== 'enum') || libraryTypes().get(type.name) === type) {
    refuse('invalid-receiver', 'A method must belong to a struct or an enum of this contract', cursor.since(word))
  }
  cursor.expect(')')
  return context.declare(word, type)
}

function checkHead({ kind, name, span, receiver, parameters, returns }: FunctionDeclaration): void {
  checkCount(parameters.length + (receiver ? 1 : 0), 'parameters', span)
  if (kind === 'hook' && (name !== 'constructor' || parameters.length > 0 || returns?.kind !== 'u64')) {
    refuse('invalid-hook', 'The only hook is `hook constructor() -> u64`', span)
  }
  const hidden = parameters.find(({ type }) => type.kind === 'opaque' && !isExternal(type.name))
  if (kind === 'entry' && hidden)
    refuse('invalid-parameter', `A transaction cannot pass a ${showType(hidden.type)}`, span)
}

function register(
  context: Context,
  { name, span, receiver, parameters, returns }: FunctionDeclaration,
  id: number,
): void {
  const owner = receiver?.type
  const clash = context
    .named(name)
    .find((other) => (owner && other.owner ? sameHead(owner, other.owner) : owner === other.owner))
  if (clash) {
    refuse(
      'duplicate-name',
      `There is already a ${clash.target.kind === 'native' ? 'built-in ' : ''}function ${name}`,
      span,
    )
  }
  const types = parameters.map(({ type }) => type)
  const signature: Signature = {
    name,
    owner,
    method: owner !== undefined,
    parameters: types,
    returns,
    target: { kind: 'chunk', id },
  }
  context.signatures.set(name, [...(context.signatures.get(name) ?? []), signature])
}

/** A function, from after its keywords. */
export function readFunction(context: Context, kind: FunctionDeclaration['kind'], start: Span): void {
  const { cursor, functions } = context
  context.scoped(() => {
    const receiver = (kind === 'public' || kind === 'private') && cursor.take('(') ? readReceiver(context) : undefined
    const name = cursor.name().text
    const span = cursor.since(start)
    cursor.expect('(')
    const parameters = readParameters(context, ')')
    const returns = readReturnType(cursor, context.types) ?? (kind === 'entry' ? U64 : undefined)
    const head = { kind, name, span, receiver, parameters, returns, body: [] }
    checkHead(head)
    const id = functions.push(head) - 1
    register(context, head, id)
    recovering(context, () => {
      const whole = { ...head, body: readBody(context, returns) }
      checkReturns(whole)
      functions[id] = whole
    })
  })
}

import { nativeNames, type Signature } from '../library.js'
import { argumentsHint, replacementOf } from '../outdated.js'
import { didYouMean, refuse } from '../refusal.js'
import type { Token } from '../syntax/lexer.js'
import type { Call, Expression, Variable } from '../tree.js'
import { bind, infer, substitute } from '../types/generics.js'
import { ANY, type FunctionType, isFunction, showType, type Type } from '../types/model.js'
import { resembles, sameHead } from '../types/relations.js'
import { coerce } from './composites.js'
import { type Context, expectType, typeOf } from './context.js'
import { readExpression } from './expressions.js'

function readArguments(
  context: Context,
  word: Token,
  count: number,
  read: (index: number) => Expression,
  hint?: string,
): Expression[] {
  const { cursor } = context
  cursor.expect('(')
  const args = cursor.list(')', read)
  if (args.length === count) return args
  return refuse(
    'argument-count',
    `${word.text} takes ${count} argument${count === 1 ? '' : 's'}, not ${args.length}`,
    cursor.since(word),
    hint,
  )
}

function readTyped(context: Context, word: Token, parameters: readonly Type[], hint?: string): Expression[] {
  const read = (index: number): Expression => {
    const type = parameters[index] ?? ANY
    return expectType(type, readExpression(context, type))
  }
  return readArguments(context, word, parameters.length, read, hint)
}

function readInvoke(
  context: Context,
  word: Token,
  variable: Variable,
  { kind, parameters, returns }: FunctionType,
): Expression {
  // The arguments of an `fn` get no expected type: their constants are converted afterwards.
  const untyped = (index: number): Expression => coerce(parameters[index] ?? ANY, readExpression(context))
  const args =
    kind === 'closure' ? readTyped(context, word, parameters) : readArguments(context, word, parameters.length, untyped)
  return { kind: 'invoke', variable, args, type: returns, span: context.cursor.since(word) }
}

function hintFor(context: Context, { text, source, end }: Token, owner: Type | undefined): string | undefined {
  if (owner?.kind === 'any') return 'Give the value a type first, with let'
  const later = !owner && new RegExp(`\\b(fn|entry)\\s+${text}\\s*\\(`).exec(source.text.slice(end))
  if (later)
    return `${text} is declared on line ${source.lineAt(end + later.index)}: a function must stand above its callers`
  const others = [...context.signatures.keys(), ...nativeNames()].filter((name) => name !== text)
  return (text === 'remove' && owner?.kind !== 'map' ? undefined : replacementOf(text)) ?? didYouMean(text, others)
}

function resolve(context: Context, word: Token, owner: Type | undefined, method: boolean): Signature {
  const candidates = context.named(word.text).filter((each) => {
    if (!owner || !each.owner) return owner === each.owner
    return each.method === method && owner.kind !== 'any' && resembles(each.owner, owner)
  })
  // An optional also resembles what it holds, so its own method wins.
  const found = candidates.find((each) => owner && each.owner && sameHead(each.owner, owner)) ?? candidates[0]
  if (found) return found
  const message = owner ? `${showType(owner)} has no ${method ? 'method' : 'function'}` : 'There is no function'
  return refuse('unknown-function', `${message} ${word.text}`, word, hintFor(context, word, owner))
}

function returnType(
  { owner, parameters, returns }: Signature,
  receiver: Type | undefined,
  args: readonly Expression[],
) {
  if (!returns || !owner || !receiver) return returns
  const found: (Type | undefined)[] = []
  infer(owner, receiver, found)
  for (const [index, argument] of args.entries()) {
    // The reference compiler learns nothing from a variable here, and the types of later literals follow from that.
    if (argument.kind !== 'variable') infer(parameters[index] ?? ANY, typeOf(argument), found)
  }
  const [first = ANY, second] = found
  return second ? substitute(returns, [first, second]) : bind(returns, receiver)
}

function checkCallable(context: Context, { target }: Signature, word: Token): void {
  const kind = target.kind === 'chunk' ? context.functions[target.id]?.kind : undefined
  if (kind !== 'entry' && kind !== 'hook') return
  refuse('not-callable', `${word.text} is an entry or a hook, which code cannot call`, word, 'Move its body into an fn')
}

/** A call of `name`, of `Owner::name`, or with a receiver of a method. */
export function readCall(context: Context, word: Token, owner?: Type, receiver?: Expression): Expression {
  const variable = owner ? undefined : context.variable(word.text)
  if (variable && isFunction(variable.type)) return readInvoke(context, word, variable, variable.type)
  const callee = resolve(context, word, owner, receiver !== undefined)
  checkCallable(context, callee, word)
  const args = readTyped(
    context,
    word,
    callee.parameters.map((type) => bind(type, owner)),
    callee.target.kind === 'native' ? argumentsHint(callee.target.key) : undefined,
  )
  const call: Call = {
    kind: 'call',
    callee,
    args: receiver ? [receiver, ...args] : args,
    type: returnType(callee, owner, args),
    span: context.cursor.since(receiver?.span ?? word),
  }
  if (callee.target.kind === 'native') context.nativeCalls.push(call)
  return call
}

/** A function's name as a value. */
export function pointerTo(context: Context, word: Token): Expression | undefined {
  const callee = context.named(word.text).find(({ owner }) => !owner)
  if (!callee) return undefined
  checkCallable(context, callee, word)
  const { parameters, returns, target } = callee
  return { kind: 'function', id: target.id, type: { kind: 'closure', parameters, returns }, span: word }
}

import { refuse } from '../refusal.js'
import { readTypeDeclaration } from '../syntax/type-syntax.js'
import type { Block, Expression, FunctionDeclaration, Program } from '../tree.js'
import type { Context } from './context.js'
import { readFunction } from './functions.js'
import { readInitialiser } from './statements.js'

const FUNCTION_KINDS = new Map<string, FunctionDeclaration['kind']>([
  ['entry', 'entry'],
  ['fn', 'private'],
  ['pub', 'public'],
  ['hook', 'hook'],
])

function readConstant(context: Context): void {
  const word = context.cursor.name()
  const name = word.text
  if (!/^[A-Z][A-Z\d_]*$/.test(name)) refuse('invalid-name', "A constant's name must be in capitals", word)
  const { value } = readInitialiser(context)
  if (value.kind !== 'constant') refuse('not-constant', 'This cannot be worked out while compiling', value.span)
  context.constants.set(name, { ...value, name, span: word })
}

/** The values that a body returns, outside its closures. */
function returnsOf(body: Block | undefined = []): Expression[] {
  return body.flatMap((statement) => {
    if (statement.kind === 'return') return statement.value ?? []
    if (statement.kind === 'if') return [...returnsOf(statement.body), ...returnsOf(statement.otherwise)]
    if (statement.kind !== 'match') return 'body' in statement ? returnsOf(statement.body) : []
    return returnsOf([...statement.arms, ...(statement.otherwise ? [statement.otherwise] : [])].map((arm) => arm.body))
  })
}

/** The chain takes every u64 but 0 as a failure, so an entry that returns an id or an amount undoes its own work. */
function warnOfExitCodes(context: Context): void {
  const givesCodes: boolean[] = []
  const isCode = (value: Expression): boolean => {
    if (value.kind === 'ternary') return isCode(value.left) && isCode(value.right)
    if (value.kind === 'variable') return value.variable.initial?.kind === 'call' && isCode(value.variable.initial)
    if (value.kind !== 'call') return value.kind === 'constant'
    const { target } = value.callee
    return target.kind === 'chunk' ? givesCodes[target.id] === true : target.key === 'panic'
  }
  for (const { kind, name, returns, body } of context.functions) {
    const values = returnsOf(body)
    givesCodes.push(
      values.every(isCode) && values.some((value) => value.kind !== 'constant' || value.value.value === 0n),
    )
    if ((kind !== 'entry' && kind !== 'hook') || returns?.kind !== 'u64') continue
    for (const value of givesCodes.at(-1) || !values.every(isCode) ? values.filter((each) => !isCode(each)) : values) {
      const message = `The chain takes any u64 but 0 that ${name} returns as a failure, and undoes the transaction`
      context.warn(
        'exit-code',
        message,
        value.span,
        'Return 0 and store the number, or return another type, such as u128',
      )
    }
  }
}

/** Reads and checks a whole file. */
export function readProgram(context: Context): Program {
  const { cursor } = context
  while (cursor.current.kind !== 'end') {
    const start = cursor.current
    const kind = FUNCTION_KINDS.get(cursor.spelling)
    if (kind) {
      if (cursor.advance().text === 'pub') cursor.expect('fn')
      readFunction(context, kind, start)
    } else if (cursor.at('struct') || cursor.at('enum')) {
      const type = readTypeDeclaration(cursor, context.types)
      context.types.set(type.name, type)
    } else if (cursor.take('const')) {
      readConstant(context)
    } else {
      const hint = cursor.at('import') ? 'Silex has no working import: a contract is one file' : undefined
      cursor.unexpected('entry, fn, pub fn, hook, struct, enum or const', hint)
    }
  }
  warnOfExitCodes(context)
  return { functions: context.functions, constants: [...context.constants.values()], nativeCalls: context.nativeCalls }
}

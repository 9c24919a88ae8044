import { refuse } from '../refusal.js'
import { readTypeDeclaration } from '../syntax/type-syntax.js'
import type { FunctionDeclaration, Program } from '../tree.js'
import type { Context } from './context.js'
import { readFunction } from './functions.js'
import { readInitialiser } from './statements.js'
import { warnOfExitCodes } from './warnings.js'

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

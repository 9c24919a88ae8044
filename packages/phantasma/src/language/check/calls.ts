import { builtInLibrary, importedLibrary, libraryNames } from '../libraries/index.js'
import { OUTDATED } from '../libraries/interops.js'
import type { Result, Site } from '../libraries/library.js'
import { refuse } from '../problems.js'
import type { Expression } from '../syntax/tree.js'
import { placeOf, refuseCallsIn } from './assignment.js'
import { checkExpression, lookUp } from './expressions.js'
import type { Typed } from './program.js'
import { resolveType } from './resolve-type.js'
import { type Scope, unknown } from './scope.js'
import { ANY, formatType, type Type } from './types.js'
import { coerce, text } from './values.js'

type Call = Extract<Expression, { kind: 'call' }>

/** These need no import. */
const ALWAYS = ['String', 'Bytes', 'Decimal', 'Enum', 'Struct']
const LIBRARY_OF: Partial<Record<Type['kind'], string>> = {
  storage_map: 'Map',
  storage_list: 'List',
  timestamp: 'Time',
}

/** `receiver` is the first argument, for a method that is called on a value. */
function siteOf(scope: Scope, call: Call, name: string, wanted: Type | undefined, receiver?: Typed): Site {
  const { span } = call
  const given = [...(receiver ? [receiver] : []), ...call.args.map((arg) => checkExpression(scope, arg))]
  const written = call.generic && resolveType(scope.module.file, call.generic, true)
  const counted = (count: number, exactly: boolean): readonly Typed[] => {
    if (exactly ? given.length === count : given.length >= count) return given
    const expected = `${exactly ? '' : 'at least '}${count - (receiver ? 1 : 0)}`
    const hint =
      name === 'Token.create' ? 'Today it takes (from, script, abi), and the rest comes from properties' : undefined
    return refuse('wrong-arguments', `${name} takes ${expected} arguments, not ${call.args.length}`, span, hint)
  }
  return {
    scope,
    span,
    name,
    // A result that is used is not none, whatever was written.
    generic: (written?.kind !== 'none' && written) || (wanted?.kind !== 'any' && wanted) || written,
    given: (count) => counted(count, true),
    atLeast: (count) => counted(count, false),
    values: (...types) => counted(types.length, true).map((each, index) => coerce(each, types[index] ?? ANY)),
    place() {
      const target = (receiver ? call.target : call.args[0]) ?? call
      refuseCallsIn(target)
      return placeOf(scope, target)
    },
  }
}

function callOwn(scope: Scope, call: Call): Result {
  const { methods } = scope.module
  const method = methods.get(call.name.text) ?? unknown('method', call.name, methods.keys())
  if (method.multiple)
    refuse('unsupported', `Calling ${method.name}, which has several results, is not supported`, call.span)
  const values = siteOf(scope, call, call.name.text, undefined).values(...method.parameters.map(({ type }) => type))
  // Each method of an NFT first takes its id.
  const id = scope.module.kind === 'nft' ? lookUp(scope, '_tokenID') : undefined
  scope.uses.add(`this.${method.name}`)
  const args = id ? [id.value, ...values] : values
  return {
    type: method.returns,
    value: { kind: 'call', name: method.name, args, returns: method.returns.kind !== 'none' },
  }
}

function construct(scope: Scope, call: Call, type: Extract<Type, { kind: 'struct' }>): Result {
  const values = siteOf(scope, call, `Struct.${type.name}`, undefined).values(...type.fields.map((field) => field.type))
  return {
    type,
    value: { kind: 'struct', entries: values.map((value, index) => [text(type.fields[index]?.name ?? ''), value]) },
  }
}

function libraryOf({ type, span }: Typed): string {
  const name = LIBRARY_OF[type.kind] ?? type.kind.charAt(0).toUpperCase() + type.kind.slice(1)
  return libraryNames().includes(name) ? name : refuse('type-mismatch', `${formatType(type)} has no methods`, span)
}

export function checkCall(scope: Scope, call: Call, wanted: Type | undefined): Result {
  const { target, name } = call
  const { imports, file } = scope.module
  const named = target.kind === 'name' && !lookUp(scope, target.text) ? target : undefined
  if (named?.text === 'this') return callOwn(scope, call)
  const struct = named?.text === 'Struct' ? file.types.get(name.text) : undefined
  if (struct?.kind === 'struct') return construct(scope, call, struct)

  const receiver = named ? undefined : checkExpression(scope, target)
  const library = receiver ? libraryOf(receiver) : (named?.text ?? '')
  const qualified = `${library}.${name.text}`
  if (OUTDATED[qualified])
    refuse('outdated', `${qualified} is no longer in TOMB`, call.span, `Write ${OUTDATED[qualified]}`)
  if (named && !imports.has(library) && !ALWAYS.includes(library)) {
    if (!libraryNames().includes(library))
      unknown('library or variable', named, [...imports.keys(), ...scope.variables.keys()])
    refuse('missing-import', `${library} is not imported`, named.span, `Add: import ${library};`)
  }
  const imported = named && imports.get(library)
  const methods = imported ? importedLibrary(imported.name, imported.abi) : builtInLibrary(library)
  scope.module.facts.callees.set(call, qualified)
  const method = methods.get(name.text) ?? unknown(`method of ${library} named`, name, methods.keys())
  return method(siteOf(scope, call, qualified, wanted, receiver))
}

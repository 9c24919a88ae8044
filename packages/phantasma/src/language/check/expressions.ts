import { refuse } from '../problems.js'
import type { Expression, Name } from '../syntax/tree.js'
import { checkCall } from './calls.js'
import { checkLiteral, checkMacro } from './literals.js'
import { checkBinary, checkUnary } from './operators.js'
import type { Typed, Value } from './program.js'
import { type Scope, unknown } from './scope.js'
import { ANY, formatType, isStorage, NUMBER, type Type } from './types.js'
import { coerce, constant, fromMemory, interop, number, readStored, restore, settled, text } from './values.js'

type Untyped = Omit<Typed, 'span'>

/** The variable in which an NFT's method gets its id. */
export const TOKEN_ID = '_tokenID'

function readImplicit({ module, variables }: Scope, name: string, type: Type): Value {
  const id = variables.get(TOKEN_ID)
  const field = text(name.slice(1))
  const token = interop('Runtime.ReadToken', [
    text(module.owner),
    id ? { kind: 'local', local: id.local } : number(0),
    field,
  ])
  return fromMemory(type, { kind: 'get', target: token, key: field })
}

/** A variable, constant or global. A storage collection's value is its name. */
export function lookUp(scope: Scope, name: string): Untyped | undefined {
  const { module } = scope
  const variable = scope.variables.get(name)
  if (variable) return { type: variable.type, value: { kind: 'local', local: variable.local } }
  const known = module.constants.get(name)
  if (known) return { type: known.type, value: restore(known.type, constant(known.value)) }
  const implicit = module.implicits.get(name)
  if (implicit) return { type: implicit, value: readImplicit(scope, name, implicit) }
  const type = module.globals.get(name)?.type
  if (!type) return undefined
  scope.uses.add(`global ${name}`)
  return { type, value: isStorage(type) ? text(name) : readStored('Data.Get', [text(module.name), text(name)], type) }
}

function checkName(scope: Scope, name: Name): Untyped {
  const found = lookUp(scope, name.text)
  if (found) return found
  const { methods, nfts, file, globals, constants } = scope.module
  const method = methods.get(name.text)
  if (method) return { type: { kind: 'method' }, value: { kind: 'label', method: method.name } }
  const module = nfts.get(name.text) ?? file.modules.get(name.text)
  if (module) return { type: { kind: 'module' }, value: text(module.name), module }
  return unknown('variable', name, [...scope.variables.keys(), ...globals.keys(), ...constants.keys()])
}

export function fieldOf(target: Pick<Typed, 'type' | 'span'>, name: Name): Type {
  const { type, span } = target
  if (type.kind === 'any') return ANY
  if (type.kind !== 'struct') refuse('type-mismatch', `${formatType(type)} has no fields`, span)
  const field = type.fields.find((each) => each.name === name.text)
  return (
    field?.type ??
    unknown(
      `field of ${type.name} named`,
      name,
      type.fields.map((each) => each.name),
    )
  )
}

function checkMember(scope: Scope, { target, name }: Extract<Expression, { kind: 'member' }>): Untyped {
  const named =
    target.kind === 'name' && !lookUp(scope, target.text) ? scope.module.file.types.get(target.text) : undefined
  if (named?.kind === 'enum') {
    const value = named.entries.get(name.text) ?? unknown(`member of ${named.name} named`, name, named.entries.keys())
    return { type: named, value: constant({ type: 'Enum', value }) }
  }
  const struct = checkExpression(scope, target)
  const type = fieldOf(struct, name)
  const value: Value = { kind: 'get', target: struct.value, key: text(name.text) }
  // The chain gives an NFT's owner as text, and a hash that was serialized as bytes after a byte of length.
  if (type.kind === 'address' && formatType(struct.type) === 'NFT') return { type, value: restore(type, value) }
  return {
    type,
    value: type.kind === 'hash' ? restore(type, { kind: 'op', opcode: 'RIGHT', args: [value], suffix: '32' }) : value,
  }
}

function checkIndex(scope: Scope, { target, index }: Extract<Expression, { kind: 'index' }>): Untyped {
  const { type, value, span } = checkExpression(scope, target)
  const key = (wanted: Type): Value => checkAs(scope, index, wanted)
  if (type.kind === 'array') return { type: type.item, value: { kind: 'get', target: value, key: key(NUMBER) } }
  if (type.kind !== 'storage_map') refuse('type-mismatch', `${formatType(type)} cannot be indexed`, span)
  return { type: type.item, value: readStored('Map.Get', [text(scope.module.name), value, key(type.key)], type.item) }
}

function checkArray(scope: Scope, items: readonly Expression[], wanted: Type | undefined): Untyped {
  const inner = wanted?.kind === 'array' ? wanted.item : undefined
  const checked = items.map((item) => checkExpression(scope, item, inner))
  const item = inner ?? checked[0]?.type ?? ANY
  const entries = checked.map((each, index) => [number(index), coerce(each, item)] as const)
  return { type: { kind: 'array', item }, value: { kind: 'struct', entries } }
}

function check(scope: Scope, expression: Expression, wanted: Type | undefined): Untyped {
  const { span } = expression
  switch (expression.kind) {
    case 'name':
      return checkName(scope, expression)
    case 'macro':
      return checkMacro(scope, expression)
    case 'unary':
      return checkUnary(expression.operator, checkExpression(scope, expression.operand), span)
    case 'binary':
      return checkBinary(
        scope,
        expression.operator,
        checkExpression(scope, expression.left),
        checkExpression(scope, expression.right),
        span,
      )
    case 'array':
      return checkArray(scope, expression.items, wanted)
    case 'index':
      return checkIndex(scope, expression)
    case 'member':
      return checkMember(scope, expression)
    case 'call':
      return checkCall(scope, expression, wanted)
    default:
      return checkLiteral(expression.kind, expression)
  }
}

/** `wanted` only gives a type to what has none of its own. */
export function checkExpression(scope: Scope, expression: Expression, wanted?: Type): Typed {
  const typed = { ...check(scope, expression, wanted), span: expression.span }
  scope.module.facts.typed.set(expression, typed)
  return typed
}

export function checkAs(scope: Scope, expression: Expression, wanted: Type): Value {
  const checked = checkExpression(scope, expression, wanted)
  return wanted.kind === 'any' ? settled(checked) : coerce(checked, wanted)
}

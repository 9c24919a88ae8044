import { toHex } from '@quoin/serialization'
import { hash, U256_MAX, type Value, type ValueType } from '@quoin/serialization/ralph/internal'
import { type Range, reject } from '../report.js'
import { evaluate } from '../resolve/constants.js'
import type { Unit } from '../resolve/link.js'
import { stdIdField } from '../resolve/program.js'
import { erasedName, isScalarName, type Type } from '../resolve/types.js'
import type { Amount, Expression, StateSyntax } from '../syntax/tree.js'
import { type Context, newConstant, unitNamed } from './context.js'
import { checkExpression } from './expressions.js'

export const ID_LENGTH = 32
const RULE = 'invalid-test'

/** One flattened field, named by its path: `order.items[2]`. */
export interface FieldValue {
  readonly name: string
  readonly value: Value
  readonly mutable: boolean
}

/** A contract as a test puts it in place, or expects to find it. */
export interface Fixture {
  readonly range: Range
  readonly contract: string
  readonly id: Uint8Array
  /** By token id, in hex. ALPH is all zeros. */
  readonly amounts: ReadonlyMap<string, bigint>
  readonly immutableFields: readonly FieldValue[]
  readonly mutableFields: readonly FieldValue[]
}

type ValueOf<Name extends ValueType> = Extract<Value, { type: Name }>

const hasType = <Name extends ValueType>(value: Value, type: Name): value is ValueOf<Name> => value.type === type

export function constantOf<Name extends ValueType>(context: Context, written: Expression, type: Name): ValueOf<Name> {
  const value: Value =
    written.kind === 'alph'
      ? { type: 'ByteVec', value: new Uint8Array(ID_LENGTH) }
      : evaluate(written, context.constant)
  return hasType(value, type) ? value : reject('type-mismatch', `This must be ${type}, not ${value.type}`, written)
}

/** The node makes ids up at random. These come from a name, so a test gives the same result on every run. */
export function madeUpId(name: string): Uint8Array {
  return hash(new TextEncoder().encode(`test ${name}`))
}

/** What a name in a test's clauses stands for. Its first use makes up a value. */
export function namedValue(context: Context, written: Expression, fresh: (id: Uint8Array) => Value): Value | undefined {
  if (written.kind !== 'variable') return undefined
  const { name } = written
  const made = fresh(madeUpId(name.text))
  const known = context.scope.variables.get(name.text)?.storage
  if (known?.kind === 'constant' && known.value.type === made.type) return known.value
  context.add(newConstant(name, made))
  return made
}

export function amountsOf(context: Context, written: readonly Amount[]): Map<string, bigint> {
  const amounts = new Map<string, bigint>()
  for (const { token, amount } of written) {
    const named = namedValue(context, token, (value) => ({ type: 'ByteVec', value }))
    const id = (named?.type === 'ByteVec' ? named : constantOf(context, token, 'ByteVec')).value
    const total = (amounts.get(toHex(id)) ?? 0n) + constantOf(context, amount, 'U256').value
    if (id.length !== ID_LENGTH) reject(RULE, `A token's id has ${ID_LENGTH} bytes, not ${id.length}`, token)
    if (total > U256_MAX) reject(RULE, 'The amounts of this token add up to more than U256 holds', amount)
    amounts.set(toHex(id), total)
  }
  return amounts
}

function defaultValue({ kind }: Type): Value {
  if (kind === 'Bool') return { type: kind, value: false }
  if (kind === 'U256' || kind === 'I256') return { type: kind, value: 0n }
  if (kind === 'Address') return { type: kind, value: { kind: 'p2pkh', hash: new Uint8Array(ID_LENGTH) } }
  return { type: 'ByteVec', value: new Uint8Array(kind === 'contract' ? ID_LENGTH : 0) }
}

/** The values of a field: those written out, or zeros where nothing is. */
function flatten(context: Context, name: string, type: Type, mutable: boolean, written?: Expression): FieldValue[] {
  const notConstant = (range: Range): never => reject(RULE, `Write this ${type.name} out, of constants`, range)
  if (type.kind === 'array') {
    if (written && written.kind !== 'array' && written.kind !== 'repeat') return notConstant(written)
    const item = (index: number) => (written?.kind === 'repeat' ? written.item : written?.items[index])
    return Array.from({ length: type.length }, (_, at) =>
      flatten(context, `${name}[${at}]`, type.item, mutable, item(at)),
    ).flat()
  }
  if (type.kind === 'struct') {
    if (written && written.kind !== 'struct') return notConstant(written)
    return type.fields.flatMap((field) => {
      const given = written?.fields.find((one) => one.name.text === field.name)
      if (written && !given?.value) notConstant(given?.name ?? written)
      return flatten(context, `${name}.${field.name}`, field.type, mutable && field.mutable, given?.value)
    })
  }
  if (!written) return [{ name, mutable, value: defaultValue(type) }]
  if (isScalarName(type.kind)) return [{ name, mutable, value: constantOf(context, written, type.kind) }]
  if (written.kind !== 'cast' && written.kind !== 'variable') return notConstant(written)
  return [{ name, mutable, value: constantOf(context, written.kind === 'cast' ? written.id : written, 'ByteVec') }]
}

/** `given` is by field name. A test of an abstract contract gives only that contract's fields. */
export function fieldsOf(context: Context, unit: Unit, given: ReadonlyMap<string, Expression | undefined>) {
  const values = unit.fields.flatMap((field) => {
    const type = context.shared.program.globals.type(field.type)
    const written = given.get(field.name.text)
    const found = written && checkExpression(context, written).type
    if (written && found && erasedName(found) !== erasedName(type)) {
      reject('type-mismatch', `\`${field.name.text}\` is ${type.name}, not ${found.name}`, written)
    }
    return flatten(context, field.name.text, type, field.mutable, written)
  })
  if (unit.stdId !== undefined) {
    values.push({ name: '__stdInterfaceId', mutable: false, value: { type: 'ByteVec', value: stdIdField(unit.stdId) } })
  }
  const immutable = values.filter(({ mutable }) => !mutable)
  const mutable = values.filter((value) => value.mutable)
  return context.test === 'thawed'
    ? { immutableFields: [], mutableFields: [...mutable, ...immutable] }
    : { immutableFields: immutable, mutableFields: mutable }
}

export const isSelf = ({ contract }: StateSyntax): boolean => contract.text === 'Self'

/** All of a `before` or `after` entry but its id. `owner` is the contract in which the test is written. */
export function checkState(context: Context, state: StateSyntax, owner: string): Omit<Fixture, 'id'> {
  const { program, unit: self } = context.shared
  const amounts = amountsOf(context, state.amounts)
  const unit = isSelf(state) ? self : unitNamed(program, state.contract.text, state.contract)
  if (unit.kind !== 'contract') reject(RULE, `\`${unit.name}\` cannot be deployed`, state.contract)
  const { fields, name } = isSelf(state) ? unitNamed(program, owner, state) : unit
  if (fields.length !== state.fields.length) {
    reject(RULE, `\`${name}\` has ${fields.length} fields, but ${state.fields.length} are given`, state)
  }
  const given = new Map(fields.map((field, index) => [field.name.text, state.fields[index]]))
  return { range: state, contract: unit.name, amounts, ...fieldsOf(context, unit, given) }
}

import {
  type ClarityValue,
  type Epoch,
  fieldOf,
  MAX_VALUE_SIZE,
  NONE,
  someValue,
  sortedTupleType,
  type TupleValue,
  tupleBuilder,
  typedTuple,
} from '@quoin/serialization/clarity'
import { halt, nameAlreadyUsed, unreachable } from '../halts.js'
import { nth, tupleOf } from '../operands.js'
import type { Code } from '../run.js'
import { bindingOf, type Natives, type Site } from '../site.js'
import { measured, totalEncodedSize } from './shapes.js'

/** Fields are evaluated in the order of the source, and kept in the order of their names. */
function compileTuple(site: Site): Code {
  const bindings = site.args.map(bindingOf)
  const names = bindings.map(({ name }) => name).sort()
  const repeated = names.find((name, index) => name === names[index + 1])
  if (repeated !== undefined) nameAlreadyUsed(repeated)
  const slots = new Map(names.map((name, slot) => [name, slot]))
  const fields = bindings.map(({ name, value }) => ({ slot: slots.get(name) ?? 0, code: site.compiler.owned(value) }))
  const build = tupleBuilder(names)
  const units = site.prices.tupleCons.runtime(names.length)
  return (run, locals) => {
    const values = new Array<ClarityValue>(fields.length)
    for (const { slot, code } of fields) values[slot] = code(run, locals)
    run.meter.spend(units)
    return build(values)
  }
}

/** `get` also reaches into an optional tuple, and costs nothing for `none`. */
function compileGet(site: Site): Code {
  const [name, operand] = [site.nameAt(0), site.owned(1)]
  const price = site.prices.tupleGet
  let seen: readonly string[] | undefined
  let slot = -1
  return (run, locals) => {
    const value = operand(run, locals)
    if (value.kind === 'none') return NONE
    const { type, value: fields } = tupleOf(value.kind === 'some' ? value.value : value)
    run.meter.spend(price.runtime(fields.length))
    if (type.names !== seen) {
      seen = type.names
      slot = seen.indexOf(name)
    }
    const field = fields[slot] ?? unreachable(`the tuple has no field named ${name}`)
    return value.kind === 'some' ? someValue(field) : field
  }
}

/** Each field keeps the type that it had in its tuple, which can be wider than its value's. */
function merge(base: TupleValue, update: TupleValue, epoch: Epoch): TupleValue {
  const added = update.type.names.filter((name) => !fieldOf(base, name))
  const names = added.length === 0 ? base.type.names : [...base.type.names, ...added].sort()
  const values: ClarityValue[] = []
  let [inBase, inUpdate] = [0, 0]
  const types = names.map((name) => {
    const kept = base.type.names[inBase] === name ? inBase++ : -1
    const replaced = update.type.names[inUpdate] === name
    const source = replaced ? update : base
    const index = replaced ? inUpdate++ : kept
    values.push(nth(source.value, index))
    return nth(source.type.fields, index)
  })
  if (epoch >= 4) return typedTuple(sortedTupleType(names, types), values)
  // Earlier epochs do not check the result, and break down as soon as they measure it.
  const type = sortedTupleType(names, types, Number.POSITIVE_INFINITY)
  return type.size > MAX_VALUE_SIZE ? halt('Internal', 'the merged tuple is too large') : typedTuple(type, values)
}

export const TUPLES: Natives = {
  tuple: { arity: { min: 1 }, compile: compileTuple },
  get: { arity: 2, compile: compileGet },
  merge: measured('tupleMerge', 2, totalEncodedSize, (values, { epoch }) =>
    merge(tupleOf(nth(values, 0)), tupleOf(nth(values, 1)), epoch),
  ),
}

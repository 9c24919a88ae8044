import {
  type ClarityValue,
  type Epoch,
  equalTypes,
  MAX_VALUE_SIZE,
  NONE,
  someValue,
  sortedTupleType,
  sortFields,
  type TupleType,
  tupleBuilder,
  typedTuple,
} from '@quoin/serialization/clarity/internal'
import { halt, nameAlreadyUsed, unreachable } from '../halts.js'
import { nth, tupleOf } from '../operands.js'
import type { Code, Entrance } from '../run.js'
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

/** The result of merging tuples of two types. */
interface MergePlan {
  readonly base: TupleType
  readonly update: TupleType
  readonly type: TupleType
  /** For each field, its place among the fields of the base followed by those of the update. */
  readonly sources: readonly number[]
}

/** Each field keeps the type that it had in its tuple, which can be wider than its value's. */
function planMerge(base: TupleType, update: TupleType, epoch: Epoch): MergePlan {
  const places = new Map([...base.names, ...update.names].map((name, place) => [name, place]))
  const [names, sources] = sortFields(places)
  const all = [...base.fields, ...update.fields]
  const fields = sources.map((place) => nth(all, place))
  // Before epoch 4.0 the chain does not check the result, and breaks down as soon as it measures it.
  const type = sortedTupleType(names, fields, epoch < 4 ? Number.POSITIVE_INFINITY : MAX_VALUE_SIZE)
  if (type.size > MAX_VALUE_SIZE) halt('Internal', 'the merged tuple is too large')
  // A fold that merges into its accumulator then meets the same type at every step.
  return { base, update, type: equalTypes(type, base) ? base : type, sources }
}

function compileMerge(site: Site, entrance: Entrance): Code {
  let plan: MergePlan | undefined
  const merge = measured('tupleMerge', 2, totalEncodedSize, (values, { epoch }) => {
    const [base, update] = [tupleOf(nth(values, 0)), tupleOf(nth(values, 1))]
    if (!plan || !equalTypes(plan.base, base.type) || !equalTypes(plan.update, update.type)) {
      plan = planMerge(base.type, update.type, epoch)
    }
    const kept = base.value.length
    return typedTuple(
      plan.type,
      plan.sources.map((place) => (place < kept ? nth(base.value, place) : nth(update.value, place - kept))),
    )
  })
  return merge.compile(site, entrance)
}

export const TUPLES: Natives = {
  tuple: { arity: { min: 1 }, compile: compileTuple },
  get: { arity: 2, compile: compileGet },
  merge: { arity: 2, enters: true, compile: compileMerge },
}

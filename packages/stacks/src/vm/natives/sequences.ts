import {
  admits,
  type ClarityType,
  type ClarityValue,
  type Epoch,
  equalValues,
  formatType,
  type ListValue,
  leastSupertype,
  listType,
  NONE,
  noType,
  type SequenceValue,
  sanitize,
  sanitizedList,
  someValue,
  typedList,
  uintValue,
} from '@quoin/serialization/clarity/internal'
import { halt, unreachable, wrongType } from '../halts.js'
import { listOf, nth, sequenceOf, uintOf } from '../operands.js'
import type { Code } from '../run.js'
import { evaluateEach, type Natives, type Site } from '../site.js'
import { elementAt, elementType, indexInFlat, joinFlat, lengthOf, sliceFlat } from './elements.js'
import { binary, measured, totalEncodedSize, unary } from './shapes.js'

function compileList(site: Site): Code {
  const operands = site.allOwned()
  const { epoch } = site
  const price = site.prices.listCons
  // A list of literals, such as the indices that a fold counts through, is built once.
  const fixed = site.args.every(({ kind }) => kind === 'literal') && !site.compiler.probes
  let built: { readonly units: number; readonly list: ListValue } | undefined
  return (run, locals) => {
    if (built) {
      run.meter.spend(built.units)
      return built.list
    }
    const items = evaluateEach(run, locals, operands)
    const units = price.runtime(items.reduce((size, { type }) => size + type.size, 0))
    run.meter.spend(units)
    const list = sanitizedList(items, epoch)
    if (fixed) built = { units, list }
    return list
  }
}

/** Only the added items are sanitised, and the type grows by the declared length, not the actual one. */
function extend(
  list: ListValue,
  item: ClarityType,
  length: number,
  added: ListValue['value'],
  epoch: Epoch,
): ListValue {
  const common =
    leastSupertype(list.type.item, item, epoch) ??
    halt('TypeError', `${formatType(item)} does not fit a list of ${formatType(list.type.item)}`)
  const clean = added.map(
    (value) => sanitize(common, value, epoch) ?? halt('ListTypesMustMatch', 'the items of a list must have one type'),
  )
  return typedList(listType(common, list.type.length + length), list.value.concat(clean))
}

function compileAppend(site: Site): Code {
  const [first, second] = [site.owned(0), site.owned(1)]
  const { epoch } = site
  const price = site.prices.append
  return (run, locals) => {
    const list = listOf(first(run, locals))
    const item = second(run, locals)
    run.meter.spend(price.runtime(Math.max(list.type.item.size, item.type.size)))
    return list.type.item === noType ? sanitizedList([item], epoch) : extend(list, item.type, 1, [item], epoch)
  }
}

function concatenate(parts: readonly SequenceValue[], epoch: Epoch): SequenceValue {
  const first = nth(parts, 0)
  if (first.kind !== 'list') return joinFlat(first, parts)
  return parts
    .slice(1)
    .map(listOf)
    .reduce((list, { type, value }) => extend(list, type.item, type.length, value, epoch), first)
}

function compileConcat(site: Site): Code {
  const { epoch } = site
  if (epoch < 4) site.expect(2)
  const operands = site.allOwned()
  const price = site.prices.concat
  const measure = epoch < 2.05 ? ({ type }: SequenceValue) => type.size : lengthOf
  return (run, locals) => {
    const parts = evaluateEach(run, locals, operands).map(sequenceOf)
    run.meter.spend(price.runtime(parts.reduce((total, part) => total + measure(part), 0)))
    return concatenate(parts, epoch)
  }
}

function compileAsMaxLen(site: Site): Code {
  const operand = site.owned(0)
  const bound = site.arg(1)
  const limit = bound.kind === 'literal' ? Number(uintOf(bound.value)) : unreachable('expected a literal length')
  const units = site.prices.asMaxLen.runtime()
  return (run, locals) => {
    const sequence = sequenceOf(operand(run, locals))
    run.meter.spend(units)
    if (lengthOf(sequence) > limit) return NONE
    if (sequence.kind !== 'list' || sequence.type.length <= limit) return someValue(sequence)
    return someValue(typedList(listType(sequence.type.item, limit), sequence.value))
  }
}

/** Bounds that are out of range give `none` free of charge. */
function compileSlice(site: Site): Code {
  const [operand, from, to] = [site.owned(0), site.borrowed(1), site.borrowed(2)]
  const { epoch } = site
  const price = site.prices.slice
  return (run, locals) => {
    const sequence = sequenceOf(operand(run, locals))
    const start = Number(uintOf(from(run, locals)))
    const end = Number(uintOf(to(run, locals)))
    const length = lengthOf(sequence)
    if (start >= length || end > length || end < start) return NONE
    run.meter.spend(price.runtime((end - start) * elementType(sequence).size))
    if (sequence.kind !== 'list') return someValue(sliceFlat(sequence, start, end))
    return someValue(sanitizedList(sequence.value.slice(start, end), epoch))
  }
}

function replace(sequence: SequenceValue, index: number, element: ClarityValue): SequenceValue {
  if (sequence.kind === 'list') return typedList(sequence.type, sequence.value.with(index, element))
  if (lengthOf(sequenceOf(element)) !== 1) unreachable('replace-at? needs an element of length one')
  return joinFlat(sequence, [
    sliceFlat(sequence, 0, index),
    element,
    sliceFlat(sequence, index + 1, lengthOf(sequence)),
  ])
}

const MAX_INDEX = 0xffff_ffff_ffff_ffffn

function compileReplaceAt(site: Site): Code {
  const [operand, position, replacement] = [site.borrowed(0), site.borrowed(1), site.borrowed(2)]
  const [copySequence, copyElement] = [site.copier(0), site.copier(2)]
  const { epoch } = site
  const price = site.prices.replaceAt
  return (run, locals) => {
    const sequence = sequenceOf(operand(run, locals))
    run.meter.spend(price.runtime(sequence.type.size))
    const index = uintOf(position(run, locals))
    const element = replacement(run, locals)
    const expected = elementType(sequence)
    if (expected !== noType && !admits(expected, element, epoch)) wrongType(expected, element)
    if (index > MAX_INDEX) return NONE
    copySequence(run, sequence)
    if (index >= lengthOf(sequence)) return NONE
    copyElement(run, element)
    return someValue(replace(sequence, Number(index), element))
  }
}

const ELEMENT_AT = binary('elementAt', (value, position) => {
  const sequence = sequenceOf(value)
  const index = Number(uintOf(position))
  return index < lengthOf(sequence) ? someValue(elementAt(sequence, index)) : NONE
})

const INDEX_OF = measured('indexOf', 2, totalEncodedSize, (values) => {
  const [sequence, wanted] = [sequenceOf(nth(values, 0)), nth(values, 1)]
  const index =
    sequence.kind === 'list'
      ? sequence.value.findIndex((item) => equalValues(item, wanted))
      : indexInFlat(sequence, wanted)
  return index < 0 ? NONE : someValue(uintValue(BigInt(index)))
})

export const SEQUENCES: Natives = {
  list: { arity: { min: 0 }, compile: compileList },
  append: { arity: 2, compile: compileAppend },
  concat: { arity: { min: 2 }, compile: compileConcat },
  'as-max-len?': { arity: 2, compile: compileAsMaxLen },
  'slice?': { arity: 3, compile: compileSlice },
  'replace-at?': { arity: 3, compile: compileReplaceAt },
  len: unary('len', (value) => uintValue(BigInt(lengthOf(sequenceOf(value))))),
  'element-at': ELEMENT_AT,
  'element-at?': ELEMENT_AT,
  'index-of': INDEX_OF,
  'index-of?': INDEX_OF,
}

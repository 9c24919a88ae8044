import { type ClarityValue, sanitizedList, typedList } from '@quoin/serialization/clarity/internal'
import { boolOf, nth, sequenceOf } from '../operands.js'
import type { Code, Locals } from '../run.js'
import type { Arity, Native, Natives, Site } from '../site.js'
import { elementsOf, joinFlat } from './elements.js'

type Column = readonly ClarityValue[]

const callee = (site: Site, count: number): Code => site.compiler.callee(site, site.nameAt(0), count)

function compileFold(site: Site): Code {
  const [step, sequence, initial] = [callee(site, 2), site.owned(1), site.owned(2)]
  const units = site.prices.fold.runtime() + site.prices.lookupFunction.runtime()
  return (run, locals) => {
    run.meter.spend(units)
    const elements = elementsOf(sequenceOf(sequence(run, locals)))
    let accumulated = initial(run, locals)
    for (const element of elements) accumulated = step(run, [element, accumulated])
    return accumulated
  }
}

function compileFilter(site: Site): Code {
  const [test, operand] = [callee(site, 1), site.owned(1)]
  const [units, lookup] = [site.prices.filter.runtime(), site.prices.lookupFunction.runtime()]
  return (run, locals) => {
    run.meter.spend(units)
    const sequence = sequenceOf(operand(run, locals))
    run.meter.spend(lookup)
    const kept = elementsOf(sequence).filter((element) => boolOf(test(run, [element])))
    return sequence.kind === 'list' ? typedList(sequence.type, kept) : joinFlat(sequence, kept)
  }
}

function rowsOf(columns: readonly Column[]): Locals[] {
  const length = columns.reduce((least, column) => Math.min(least, column.length), Number.POSITIVE_INFINITY)
  return Array.from({ length }, (_, row) => columns.map((column) => nth(column, row)))
}

/**
 * Before epoch 4.0, each sequence gives one element more than the shortest so far, and `map` goes on while the rows
 * are as wide as the first. That shows only when a sequence is empty: the function then gets too few arguments.
 */
function legacyRowsOf(columns: readonly Column[]): Locals[] {
  if (columns.every((column) => column.length > 0)) return rowsOf(columns)
  const firstEmpty = columns.findIndex((column) => column.length === 0)
  const cut = columns.map((column, index) => (index < firstEmpty ? column : column.slice(0, 1)))
  const filled = cut.filter((column) => column.length > 0)
  return filled.length > 0 ? rowsOf(filled) : []
}

function compileMap(site: Site): Code {
  const { epoch } = site
  const operands = site.allOwned(1)
  const byWidth = operands.map((_, index) => callee(site, index + 1))
  const units = site.prices.map.runtime(site.count) + site.prices.lookupFunction.runtime()
  return (run, locals) => {
    run.meter.spend(units)
    const columns = operands.map((operand) => elementsOf(sequenceOf(operand(run, locals))))
    const rows = epoch < 4 ? legacyRowsOf(columns) : rowsOf(columns)
    return sanitizedList(
      rows.map((row) => nth(byWidth, row.length - 1)(run, row)),
      epoch,
    )
  }
}

/** The name of the function is a step, so that coverage counts a line that holds nothing else. */
function iteration(arity: Arity, compile: (site: Site) => Code): Native {
  return {
    arity,
    compile(site) {
      const code = compile(site)
      return site.compiler.probes?.step(site.arg(0), code) ?? code
    },
  }
}

export const ITERATION: Natives = {
  fold: iteration(3, compileFold),
  filter: iteration(2, compileFilter),
  map: iteration({ min: 2 }, compileMap),
}

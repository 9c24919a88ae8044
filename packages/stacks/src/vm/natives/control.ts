import { boolValue, type ClarityValue, NONE } from '@quoin/serialization/clarity/internal'
import type { CostName } from '../../costs/index.js'
import type { Compiler } from '../compiler.js'
import { EarlyReturn, nameAlreadyUsed } from '../halts.js'
import { boolOf } from '../operands.js'
import type { Code, Locals, Run } from '../run.js'
import { type Binding, bindingOf, itemsOf, type Native, type Natives, type Site } from '../site.js'
import { unary } from './shapes.js'

/** `and` stops at the first false, and `or` at the first true. */
function shortCircuit(cost: CostName, stopsAt: boolean): Native {
  return {
    arity: { min: 1 },
    compile(site) {
      const operands = site.allBorrowed().map((code, index) => site.arm(index, code))
      const units = site.prices[cost].runtime(site.count)
      return (run, locals) => {
        run.meter.spend(units)
        for (const operand of operands) if (boolOf(operand(run, locals)) === stopsAt) return boolValue(stopsAt)
        return boolValue(!stopsAt)
      }
    },
  }
}

function compileIf(site: Site): Code {
  const [condition, then, otherwise] = [site.borrowed(0), site.arm(0, site.owned(1)), site.arm(1, site.owned(2))]
  const units = site.prices.if.runtime()
  return (run, locals) => {
    run.meter.spend(units)
    return boolOf(condition(run, locals)) ? then(run, locals) : otherwise(run, locals)
  }
}

function compileAsserts(site: Site): Code {
  const [condition, copy, thrown] = [site.borrowed(0), site.copier(0), site.arm(0, site.owned(1))]
  const units = site.prices.asserts.runtime()
  return (run, locals) => {
    run.meter.spend(units)
    const holds = condition(run, locals)
    if (!boolOf(holds)) throw new EarlyReturn(thrown(run, locals))
    copy(run, holds)
    return holds
  }
}

/** `begin` is an ordinary function on chain: every value stays in memory until the last one is known. */
function compileBegin(site: Site): Code {
  const steps = site.allOwned()
  const units = site.prices.begin.runtime(site.count)
  return (run, locals) => {
    const { meter } = run
    const { held } = meter
    let last: ClarityValue = NONE
    for (const step of steps) {
      last = step(run, locals)
      meter.hold(last.type.size)
    }
    meter.held = held
    meter.spend(units)
    return last
  }
}

function compileBinding(
  compiler: Compiler,
  { name, value }: Binding,
  bind: (name: string) => number,
): (run: Run, locals: Locals) => void {
  if (compiler.isTaken(name)) return () => nameAlreadyUsed(name)
  const code = compiler.owned(value)
  const slot = bind(name)
  return (run, locals) => {
    const bound = code(run, locals)
    run.meter.hold(bound.type.size)
    locals[slot] = bound
  }
}

function compileLet(site: Site): Code {
  const { compiler } = site
  const bindings = itemsOf(site.arg(0)).map(bindingOf)
  const units = site.prices.let.runtime(bindings.length)
  return compiler.withBindings((bind): Code => {
    const steps = [
      ...bindings.map((binding) => compileBinding(compiler, binding, bind)),
      ...site.args.slice(1, -1).map((step) => compiler.borrowed(step)),
    ]
    const last = site.owned(site.count - 1)
    return (run, locals) => {
      const { meter } = run
      const { held } = meter
      meter.spend(units)
      for (const step of steps) step(run, locals)
      const result = last(run, locals)
      meter.held = held
      return result
    }
  })
}

function compilePrint(site: Site): Code {
  const operand = site.owned(0)
  const price = site.prices.print
  const { contract, origin } = site.compiler
  return (run, locals) => {
    const value = operand(run, locals)
    run.meter.spend(price.runtime(value.type.size))
    run.emit({ kind: 'print', contract: contract.id, value, origin })
    return value
  }
}

export const CONTROL: Natives = {
  and: shortCircuit('and', false),
  or: shortCircuit('or', true),
  not: unary('not', (value) => boolValue(!boolOf(value))),
  if: { arity: 3, compile: compileIf },
  'asserts!': { arity: 2, compile: compileAsserts },
  begin: { arity: { min: 1 }, compile: compileBegin },
  let: { arity: { min: 2 }, compile: compileLet },
  print: { arity: 1, compile: compilePrint },
}

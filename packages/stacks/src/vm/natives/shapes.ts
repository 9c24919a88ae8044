// The ways in which built-ins commonly take their arguments and pay.
import {
  type ClarityValue,
  encodedSize,
  errValue,
  okValue,
  TRUE,
  uintValue,
} from '@quoin/serialization/clarity/internal'
import type { CostName } from '../../costs/index.js'
import { nth } from '../operands.js'
import type { Run } from '../run.js'
import { type Arity, evaluateEach, holdEach, type Native } from '../site.js'

type Values = readonly ClarityValue[]

export const OK_TRUE = /* @__PURE__ */ okValue(TRUE)

/** `(err uN)`, the way built-ins refuse. */
export const errorCode = (code: number): ClarityValue => errValue(uintValue(BigInt(code)))

/** Takes a copy of its argument, then pays a fixed price. */
export function unary(cost: CostName, apply: (value: ClarityValue) => ClarityValue): Native {
  return {
    arity: 1,
    enters: true,
    compile(site, entrance) {
      const operand = site.owned(0)
      const units = site.prices[cost].runtime(1)
      return (run, locals) => {
        run.enter(entrance)
        const value = operand(run, locals)
        run.meter.touch(value.type.size)
        run.meter.spend(units)
        return apply(value)
      }
    },
  }
}

/** Takes a copy of both arguments, then pays a fixed price. */
export function binary(cost: CostName, apply: (left: ClarityValue, right: ClarityValue) => ClarityValue): Native {
  return {
    arity: 2,
    enters: true,
    compile(site, entrance) {
      const [first, second] = [site.owned(0), site.owned(1)]
      const units = site.prices[cost].runtime(2)
      return (run, locals) => {
        run.enter(entrance)
        const { meter } = run
        const left = first(run, locals)
        meter.hold(left.type.size)
        const right = second(run, locals)
        meter.touch(right.type.size)
        meter.held -= left.type.size
        meter.spend(units)
        return apply(left, right)
      }
    },
  }
}

export function totalEncodedSize(values: Values): number {
  let size = 0
  for (const value of values) size += encodedSize(value)
  return size
}

/** Takes a copy of every argument, then pays by `measure` of them. In epoch 2.0 that is always their number. */
export function measured(
  cost: CostName,
  arity: Arity,
  measure: (values: Values) => number,
  apply: (values: Values, run: Run) => ClarityValue,
): Native {
  return {
    arity,
    enters: true,
    compile(site, entrance) {
      const operands = site.allOwned()
      const price = site.prices[cost]
      const counts = site.epoch < 2.05
      return (run, locals) => {
        run.enter(entrance)
        const { meter } = run
        const { held } = meter
        const values = holdEach(run, locals, operands)
        meter.held = held
        meter.spend(price.runtime(counts ? values.length : measure(values)))
        return apply(values, run)
      }
    },
  }
}

/** One argument, priced by the length of its consensus bytes. */
export function bySize(cost: CostName, apply: (value: ClarityValue) => ClarityValue): Native {
  return measured(cost, 1, totalEncodedSize, (values) => apply(nth(values, 0)))
}

/** Pays a fixed price first, and only looks at its arguments. */
export function prepaid(cost: CostName, arity: Arity, apply: (values: Values, run: Run) => ClarityValue): Native {
  return {
    arity,
    compile(site) {
      const operands = site.allBorrowed()
      const price = site.prices[cost]
      return (run, locals) => {
        run.meter.pay(price)
        return apply(evaluateEach(run, locals, operands), run)
      }
    },
  }
}

import { compareBytes } from '@quoin/serialization'
import {
  boolValue,
  type ClarityType,
  type ClarityValue,
  equalValues,
  FALSE,
  formatType,
  leastSupertype,
  TRUE,
} from '@quoin/serialization/clarity/internal'
import type { CostName } from '../../costs/index.js'
import { halt } from '../halts.js'
import { notOneOf, nth } from '../operands.js'
import type { Run } from '../run.js'
import type { Native, Natives } from '../site.js'
import { measured, totalEncodedSize } from './shapes.js'

const sign = <Ordered>(left: Ordered, right: Ordered) => (left < right ? -1 : left > right ? 1 : 0)

/** The order of UTF-8 bytes, which JavaScript's order of UTF-16 units is not. */
function compareCodePoints(left: string, right: string): number {
  let index = 0
  while (index < left.length && left[index] === right[index]) index++
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1)
}

function compareIntegers(left: ClarityValue, right: ClarityValue): number {
  if ((left.kind === 'uint' || left.kind === 'int') && right.kind === left.kind) return sign(left.value, right.value)
  return notOneOf('two values of one ordered type', left)
}

function compareOrdered(left: ClarityValue, right: ClarityValue): number {
  if (left.kind === 'buffer' && right.kind === 'buffer') return compareBytes(left.value, right.value)
  if (left.kind === 'ascii' && right.kind === 'ascii') return sign(left.value, right.value)
  if (left.kind === 'utf8' && right.kind === 'utf8') return compareCodePoints(left.value, right.value)
  return compareIntegers(left, right)
}

/** Clarity 1 orders only integers, and pays for two operands. Later versions pay for the smaller one's size. */
function ordering(cost: CostName, holds: (order: number) => boolean): Native {
  return {
    arity: 2,
    compile(site) {
      const [first, second] = [site.borrowed(0), site.borrowed(1)]
      const price = site.prices[cost]
      const legacy = site.compiler.version === 1
      return (run, locals) => {
        const left = first(run, locals)
        const right = second(run, locals)
        run.meter.spend(price.runtime(legacy ? 2 : Math.min(left.type.size, right.type.size)))
        return boolValue(holds(legacy ? compareIntegers(left, right) : compareOrdered(left, right)))
      }
    },
  }
}

function allEqual(values: readonly ClarityValue[], { epoch }: Run): ClarityValue {
  let common: ClarityType | undefined = values[0]?.type
  for (let index = 1; common && index < values.length; index++) {
    const value = nth(values, index)
    common =
      leastSupertype(value.type, common, epoch) ??
      halt('TypeError', `${formatType(value.type)} cannot be compared with ${formatType(common)}`)
    if (!equalValues(value, nth(values, 0))) return FALSE
  }
  return TRUE
}

export const COMPARISONS: Natives = {
  '<': ordering('le', (order) => order < 0),
  '<=': ordering('leq', (order) => order <= 0),
  '>': ordering('ge', (order) => order > 0),
  '>=': ordering('geq', (order) => order >= 0),
  'is-eq': measured('eq', { min: 0 }, totalEncodedSize, allEqual),
}

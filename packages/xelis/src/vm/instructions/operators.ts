import { compareBytes } from '@quoin/serialization'
import { INT_BITS, type IntKind, isInt, type SilexInt } from '@quoin/serialization/silex/internal'
import { cast, MAX, wrappingPower } from '../../release/integers.js'
import { type Arithmetic, CAST_TARGETS } from '../../release/opcodes.js'
import type { Step } from '../code.js'
import { divisionByZero, illegal, outOfMemory } from '../faults.js'
import { asBool, asInt, bool, checkDepth, copy, equal, look, text, type Value, wrongType } from '../values.js'

type Operation = (left: Value, right: Value) => Value

/** The chain lets a text grow to 4 GB without charging for it. JavaScript's strings end sooner. */
const MAX_TEXT_LENGTH = 2 ** 28

function unlike(left: Value, right: Value): never {
  throw illegal(`an operator was given a ${left.kind} and a ${right.kind}`)
}

/** The operator on two integers of one type. Every result wraps. */
function onIntegers(
  compute: (left: bigint, right: bigint, kind: IntKind) => bigint,
  other: Operation = unlike,
): Operation {
  return (left, right) => {
    if (left.kind !== right.kind || !isInt(left) || !isInt(right)) return other(left, right)
    return wrap(left.kind, compute(left.value, right.value, left.kind))
  }
}

function wrap(kind: IntKind, value: bigint): SilexInt {
  return { kind, value: kind === 'u64' ? BigInt.asUintN(64, value) : value & MAX[kind] }
}

function onBits(compute: (left: bigint, right: bigint) => bigint): Operation {
  return onIntegers(compute, (left, right) => {
    if (left.kind !== 'bool' || right.kind !== 'bool') return unlike(left, right)
    return bool(compute(BigInt(left.value), BigInt(right.value)) === 1n)
  })
}

const isScalar = (value: Value): boolean => typeof value.value !== 'object'

function join(left: Value, right: Value): Value {
  if ((left.kind !== 'string' && right.kind !== 'string') || !isScalar(left) || !isScalar(right))
    return unlike(left, right)
  const [head, tail] = [String(left.value), String(right.value)]
  if (head.length + tail.length > MAX_TEXT_LENGTH) throw outOfMemory()
  return text(head + tail)
}

export function divisor(value: bigint): bigint {
  if (value === 0n) throw divisionByZero()
  return value
}

/** A machine integer takes a shift modulo its width. A u256 shifts everything out. */
const shiftOf = (count: bigint, kind: IntKind): bigint =>
  kind === 'u256' ? (count < 256n ? count : 256n) : count % BigInt(INT_BITS[kind])

const addOthers = onIntegers((left, right) => left + right, join)

const OPERATIONS: Readonly<Record<Arithmetic, Operation>> = {
  // Counters are nearly always u64, which engines add in a register once they see the width.
  Add: (left, right) =>
    left.kind === 'u64' && right.kind === 'u64'
      ? { kind: 'u64', value: BigInt.asUintN(64, left.value + right.value) }
      : addOthers(left, right),
  Sub: onIntegers((left, right) => left - right),
  Mul: onIntegers((left, right) => left * right),
  Div: onIntegers((left, right) => left / divisor(right)),
  Mod: onIntegers((left, right) => left % divisor(right)),
  Pow(left, right) {
    const exponent = asInt('u32', right)
    return isInt(left) ? wrap(left.kind, wrappingPower(left.kind, left.value, exponent)) : unlike(left, right)
  },
  BitwiseAnd: onBits((left, right) => left & right),
  BitwiseOr: onBits((left, right) => left | right),
  BitwiseXor: onBits((left, right) => left ^ right),
  BitwiseShl: onIntegers((left, right, kind) => left << shiftOf(right, kind)),
  BitwiseShr: onIntegers((left, right, kind) => left >> shiftOf(right, kind)),
}

function computing(operation: Operation): Step {
  return (vm) => {
    const right = look(vm.pop())
    vm.stack.push(operation(look(vm.pop()), right))
  }
}

function assigning(operation: Operation): Step {
  return (vm) => {
    const right = look(vm.pop())
    const target = vm.pop()
    const result = operation(look(target), right)
    if (target.kind === 'pointer') target.value.value = result
  }
}

/** Texts are ordered by their bytes. */
function order(left: Value, right: Value): number {
  if (left.kind !== right.kind || !isScalar(left)) return unlike(left, right)
  if (typeof left.value === 'bigint' && typeof right.value === 'bigint') {
    return left.value < right.value ? -1 : left.value > right.value ? 1 : 0
  }
  const encoder = new TextEncoder()
  return compareBytes(encoder.encode(String(left.value)), encoder.encode(String(right.value)))
}

function counting(by: bigint): Step {
  return (vm) => {
    const target = vm.pop()
    const value = look(target)
    const result = isInt(value) ? wrap(value.kind, value.value + by) : wrongType('integer', value)
    if (target.kind === 'pointer') target.value.value = result
    vm.push(target.kind === 'pointer' ? target : result)
  }
}

const TESTS = {
  Eq: (left, right) => bool(equal(left, right)),
  Gt: (left, right) => bool(order(left, right) > 0),
  Lt: (left, right) => bool(order(left, right) < 0),
  Gte: (left, right) => bool(order(left, right) >= 0),
  Lte: (left, right) => bool(order(left, right) <= 0),
  And: (left, right) => bool([right, left].map(asBool).every(Boolean)),
  Or: (left, right) => bool(asBool(left) || asBool(right)),
} satisfies Record<string, Operation>

/** An operator on two values. It pushes its result, or else assigns it to its left operand. */
interface Binary {
  readonly operation: Operation
  readonly assigns: boolean
}

/** By opcode: `Lt`, `Add`, `AssignAdd`, and so on. */
export const BINARIES: ReadonlyMap<string, Binary> = new Map<string, Binary>([
  ...Object.entries({ ...OPERATIONS, ...TESTS }).map(
    ([name, operation]) => [name, { operation, assigns: false }] as const,
  ),
  ...Object.entries(OPERATIONS).map(([name, operation]) => [`Assign${name}`, { operation, assigns: true }] as const),
])

function binarySteps(): Record<Arithmetic | `Assign${Arithmetic}` | keyof typeof TESTS, Step> {
  const entries = [...BINARIES].map(([name, { operation, assigns }]) => [
    name,
    (assigns ? assigning : computing)(operation),
  ])
  return Object.fromEntries(entries)
}

export const OPERATORS = {
  ...binarySteps(),
  Inc: counting(1n),
  Dec: counting(-1n),
  Neg: (vm) => vm.push(bool(!asBool(vm.pop()))),
  Assign(vm) {
    const value = copy(vm.pop())
    const target = vm.pop()
    checkDepth(value, target.kind === 'pointer' ? target.depth : 0)
    if (target.kind === 'pointer') target.value.value = value
  },
  Cast(vm, _, index) {
    const value = look(vm.pop())
    const target = CAST_TARGETS[index]
    const plain = isInt(value) || value.kind === 'bool' || value.kind === 'string'
    vm.push((plain && target && cast(value, target)) || wrongType(target ?? 'unknown', value))
  },
} satisfies Record<string, Step>

import { type Instruction, type Method, type Op, U256_MAX, type Value } from '@quoin/serialization/ralph/internal'
import type { Frame } from './frame.js'
import { INSTRUCTIONS } from './instructions/index.js'
import { bool, u256 } from './values.js'

// Loops spend their time in `a + b` and `a < b` on locals and constants. A shortcut does the three or four
// instructions of one at once. It applies only when none of them would fail, so failures have no second home here.

/** The index of a local, or a constant. */
type Operand = number | bigint

export interface Shortcut {
  readonly left: Operand
  readonly right: Operand
  readonly operator: Op
  /** The local that takes the result. */
  readonly store: number | undefined
  /** Where to go on when the result is false. With neither this nor `store`, the result is pushed. */
  readonly otherwise: number | undefined
  readonly next: number
  readonly gas: number
}

const SMALL_CONSTANTS: Partial<Record<Op, bigint>> = {
  U256Const0: 0n,
  U256Const1: 1n,
  U256Const2: 2n,
  U256Const3: 3n,
  U256Const4: 4n,
  U256Const5: 5n,
}
const COMPARISONS: readonly Op[] = ['U256Lt', 'U256Le', 'U256Gt', 'U256Ge', 'U256Eq', 'U256Neq']
const SUMS: readonly Op[] = ['U256Add', 'U256Sub', 'U256Mul']

const checked = (value: bigint): Value | undefined => (value >= 0n && value <= U256_MAX ? u256(value) : undefined)

// A switch and not a table of functions, because the engine inlines it.
function compute(operator: Op, left: bigint, right: bigint): Value | undefined {
  // biome-ignore format: one operator a line
  switch (operator) {
    case 'U256Add': return checked(left + right)
    case 'U256Lt': return bool(left < right)
    case 'U256Sub': return checked(left - right)
    case 'U256Mul': return checked(left * right)
    case 'U256Le': return bool(left <= right)
    case 'U256Gt': return bool(left > right)
    case 'U256Ge': return bool(left >= right)
    case 'U256Eq': return bool(left === right)
    case 'U256Neq': return bool(left !== right)
    default: return undefined
  }
}

function operandOf(instruction: Instruction | undefined, localsLength: number): Operand | undefined {
  if (instruction?.op === 'LoadLocal') return instruction.index < localsLength ? instruction.index : undefined
  return instruction?.op === 'U256Const' ? instruction.value : instruction && SMALL_CONSTANTS[instruction.op]
}

/** The shortcut that starts at an instruction, if there is one. */
export function shortcutAt({ instructions, localsLength }: Method, at: number): Shortcut | undefined {
  const operator = instructions[at + 2]?.op
  if (!operator || !(COMPARISONS.includes(operator) || SUMS.includes(operator))) return undefined
  const left = operandOf(instructions[at], localsLength)
  const right = operandOf(instructions[at + 1], localsLength)
  if (left === undefined || right === undefined) return undefined

  const use = instructions[at + 3]
  const store = use?.op === 'StoreLocal' && use.index < localsLength ? use.index : undefined
  const target = use?.op === 'IfFalse' && COMPARISONS.includes(operator) ? at + 4 + use.offset : 0
  const otherwise = target >= 1 && target <= instructions.length ? target : undefined
  const next = at + (store === undefined && otherwise === undefined ? 3 : 4)
  const gas = instructions.slice(at, next).reduce((total, { op }) => total + INSTRUCTIONS[op].gas, 0)
  return { left, right, operator, store, otherwise, next, gas }
}

function read(frame: Frame, operand: Operand): bigint | undefined {
  if (typeof operand === 'bigint') return operand
  const local = frame.local(operand)
  return local.type === 'U256' ? local.value : undefined
}

/** Answers false, having changed nothing, where the instructions must run one by one. */
export function takeShortcut(frame: Frame, shortcut: Shortcut): boolean {
  const { meter } = frame.execution
  const left = read(frame, shortcut.left)
  const right = read(frame, shortcut.right)
  if (left === undefined || right === undefined || shortcut.gas > meter.remaining || frame.room < 2) return false
  const result = compute(shortcut.operator, left, right)
  if (!result) return false
  meter.charge(shortcut.gas)
  frame.next = shortcut.next
  if (shortcut.store !== undefined) frame.setLocal(shortcut.store, result)
  else if (shortcut.otherwise === undefined) frame.push(result)
  else if (result.value === false) frame.next = shortcut.otherwise
  return true
}

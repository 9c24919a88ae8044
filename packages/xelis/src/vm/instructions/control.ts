import { isInt } from '@quoin/serialization/silex/internal'
import { LIMITS } from '../../release/limits.js'
import type { Step } from '../code.js'
import { illegal } from '../faults.js'
import type { Loop, Machine } from '../machine.js'
import { asBool, asCells, copy, equal, int, look, pointer, type Slot, type Value } from '../values.js'

/** A loop sees what its body does to the array. */
function advance(loop: Loop): Slot | undefined {
  const over = look(loop.over)
  const index = loop.index++
  if (over.kind === 'range') return index < over.value[1].value ? { kind: over.value[1].kind, value: index } : undefined
  const item = over.kind === 'object' || over.kind === 'bytes' ? over.value[Number(index)] : undefined
  return typeof item === 'number' ? int('u8', item) : item && pointer(item)
}

function flatten(vm: Machine): void {
  const cells = asCells(copy(vm.pop()))
  vm.charge(cells.length)
  vm.pushAll(cells.map((cell) => pointer(cell)))
}

/** A range of u256 matches nothing on the chain. */
function matches(value: Value, pattern: Value): boolean {
  if (pattern.kind !== 'range' || !isInt(value) || value.kind === 'u256') return equal(value, pattern)
  const [start, end] = pattern.value
  return start.kind === value.kind && value.value >= start.value && value.value < end.value
}

/** A callee takes its first argument first. */
function reverseArguments(vm: Machine, count: number): void {
  if (count > 1 || vm.stack.length < count) vm.stack.push(...vm.popMany(count).reverse())
}

export const CONTROL = {
  Jump(_, frame, target) {
    frame.next = target
  },
  JumpIfFalse(vm, frame, target) {
    if (!asBool(vm.pop())) frame.next = target
  },
  IteratorBegin(vm, { loops }) {
    const over = vm.pop()
    const value = look(over)
    if (loops.length >= LIMITS.loops) throw illegal(`foreach nests more than ${LIMITS.loops} deep`)
    loops.push({ over, index: value.kind === 'range' ? value.value[0].value : 0n })
  },
  IteratorNext(vm, frame, end) {
    const loop = frame.loops.at(-1)
    if (!loop) throw illegal('no loop is open')
    const item = advance(loop)
    if (item) vm.give(item)
    else frame.next = end
  },
  IteratorEnd(_, { loops }) {
    if (!loops.pop()) throw illegal('no loop is open')
  },
  Flatten: flatten,
  /** The first operand is a variant's number plus one, or 0 to compare with the value on top. */
  Match(vm, frame, variant, otherwise) {
    const pattern = variant === 0 ? look(vm.pop()) : int('u8', variant - 1)
    const subject = vm.pop()
    vm.stack.push(subject)
    const value = variant === 0 ? look(subject) : asCells(subject)[0]?.value
    if (!value || !matches(value, pattern)) frame.next = otherwise
    else if (variant > 0) flatten(vm)
  },
  InvokeChunk(vm, frame, chunk, count) {
    reverseArguments(vm, count)
    return vm.call(frame, chunk)
  },
  DynamicCall(vm, frame, count) {
    const callee = look(vm.pop())
    reverseArguments(vm, count)
    return callee.kind === 'u16' ? vm.call(frame, Number(callee.value)) : vm.callClosure(frame, callee)
  },
  CaptureContext(_, frame) {
    frame.capture = 'made'
  },
  SysCall: (vm, frame, id) => vm.syscall(frame, id),
  Return: (vm, frame) => vm.return(frame),
} satisfies Record<string, Step>

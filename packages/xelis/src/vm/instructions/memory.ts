import { isInt } from '@quoin/serialization/silex/internal'
import type { Step } from '../code.js'
import { illegal, outOfBounds, refused } from '../faults.js'
import type { Frame, Machine } from '../machine.js'
import {
  asCells,
  asIndex,
  contains,
  copy,
  dictionary,
  int,
  list,
  look,
  memoryOf,
  type Pointer,
  pointer,
  type Slot,
  shared,
  type Value,
  wrongType,
} from '../values.js'

function present<Found>(found: Found | undefined, what: string): Found {
  if (found === undefined) throw illegal(`there is no such ${what}`)
  return found
}

const register = (frame: Frame, index: number): Slot => present(frame.registers[index], 'register')

function itemOf(container: Slot, index: number): Slot {
  const value = look(container)
  if (value.kind !== 'object' && value.kind !== 'bytes') return wrongType('array', value)
  const item = value.value[index]
  if (item === undefined) throw outOfBounds(index, value.value.length, 'ILLEGAL_STATE')
  return typeof item === 'number'
    ? int('u8', item)
    : pointer(item, (container.kind === 'pointer' ? container.depth : 0) + 1)
}

/** A pointer's value, copied and paid for. */
function own(vm: Machine, slot: Slot): Slot {
  if (slot.kind !== 'pointer') return slot
  const value = copy(slot)
  vm.allocate(memoryOf(value))
  return value
}

function duplicate(vm: Machine, index: number): void {
  const slot = present(vm.stack[index], 'value on the stack')
  vm.allocate(memoryOf(slot))
  vm.push(copy(slot))
}

function swap({ stack }: Machine, first: number, second: number): void {
  const [a, b] = [stack.length - 1 - first, stack.length - 1 - second]
  ;[stack[a], stack[b]] = [present(stack[b], 'value on the stack'), present(stack[a], 'value on the stack')]
}

export function asKey(slot: Slot): Value {
  const key = copy(slot)
  if (contains(key, 'map')) throw refused('Invalid key type')
  return key
}

export function constant(vm: Machine, frame: Frame, index: number): Value {
  const { value, memory } = present(frame.instance.code.constants[index], 'constant')
  vm.allocate(memory)
  return typeof value.value === 'object' ? copy(value) : value
}

/** A variable's first load is charged its whole size. From then on it is a pointer. */
export function load(vm: Machine, frame: Frame, index: number): Pointer {
  const slot = register(frame, index)
  vm.allocate(memoryOf(slot))
  if (slot.kind === 'pointer') return slot
  const loaded = shared(slot)
  frame.registers[index] = loaded
  return loaded
}

/** The stack, the registers, and making and opening containers. */
export const MEMORY = {
  Constant: (vm, frame, index) => vm.push(constant(vm, frame, index)),
  MemoryLoad: (vm, frame, index) => vm.push(load(vm, frame, index)),
  MemorySet(vm, { registers }, index) {
    const slot = vm.pop()
    if (index > registers.length) throw illegal('a register was skipped')
    const previous = registers[index]
    registers[index] = slot
    if (previous) vm.release(previous)
  },
  MemoryPop: (vm, frame) => vm.give(present(frame.registers.pop(), 'register')),
  MemoryLen: (vm, frame) => vm.give(int('u32', frame.registers.length)),
  MemoryToOwned(vm, frame, index) {
    frame.registers[index] = own(vm, register(frame, index))
  },
  ToOwned: (vm) => vm.push(own(vm, vm.pop())),
  Pop: (vm) => vm.release(vm.pop()),
  PopN(vm, _, count) {
    for (const slot of vm.popMany(count)) vm.release(slot)
  },
  Copy: (vm) => duplicate(vm, vm.stack.length - 1),
  CopyN: (vm, _, index) => duplicate(vm, index),
  Swap: (vm, _, index) => swap(vm, 0, index),
  Swap2: (vm, _, first, second) => swap(vm, first, second),
  SubLoad: (vm, _, index) => vm.give(itemOf(vm.pop(), index)),
  ArrayCall(vm) {
    const index = asIndex(vm.pop())
    vm.give(itemOf(vm.pop(), index))
  },
  IterableLength: (vm) => vm.give(int('u32', asCells(vm.pop()).length)),
  NewObject: (vm, _, count) => vm.give(list(vm.popMany(count).map(copy))),
  NewRange(vm) {
    const [end, start] = [look(vm.pop()), look(vm.pop())]
    if (!isInt(start) || !isInt(end) || start.kind !== end.kind) throw illegal('the bounds of a range differ in type')
    vm.give({ kind: 'range', value: [start, end] })
  },
  // The entries come off the stack last first, and stay in that order.
  NewMap(vm, _, count) {
    const entries = Array.from({ length: count }, () => {
      const value = copy(vm.pop())
      return [asKey(vm.pop()), value] as const
    })
    vm.give(dictionary(entries))
  },
} satisfies Record<string, Step>

import { LIMITS } from '../../release/limits.js'
import { decodeAt, OPCODES } from '../../release/opcodes.js'
import type { Step } from '../code.js'
import { look } from '../values.js'
import { constant, load } from './memory.js'
import { BINARIES } from './operators.js'

/**
 * A step for the `MemoryLoad` that ends at `offset`, where it begins `a < b`, `a += 1` or the like. It also does the two
 * instructions that follow, and keeps the operands off the stack. It charges, moves on and fails just as the three would.
 */
export function fusedLoad(code: Uint8Array, offset: number): Step | undefined {
  const operand = decodeAt(code, offset)
  if (operand?.opcode !== 'MemoryLoad' && operand?.opcode !== 'Constant') return undefined
  const operator = decodeAt(code, operand.next)
  const binary = operator && BINARIES.get(operator.opcode)
  if (!binary) return undefined

  const { operation, assigns } = binary
  const [index = 0] = operand.operands
  const isConstant = operand.opcode === 'Constant'
  const [operandGas, operatorGas] = [OPCODES[operand.opcode][1], OPCODES[operator.opcode][1]]
  return (vm, frame, variable) => {
    const left = load(vm, frame, variable)
    // With no room for both operands, the instructions run one by one, and so overflow where they should.
    if (vm.stack.length + 2 > LIMITS.stack) return vm.push(left)
    frame.next = operand.next
    vm.charge(operandGas)
    const right = isConstant ? constant(vm, frame, index) : load(vm, frame, index)
    frame.next = operator.next
    vm.charge(operatorGas)
    const result = operation(left.value.value, look(right))
    if (assigns) left.value.value = result
    else vm.stack.push(result)
  }
}

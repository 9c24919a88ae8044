import { toHex } from '@quoin/serialization'
import { asBytes, VM_TYPES, type VMObject } from '@quoin/serialization/phantasma/internal'
import { OPERANDS } from '../../client/opcodes.js'
import { decodeInstruction, type Instruction } from '../../vm/instructions.js'

/** A value as the operand of LOAD. */
export function formatLoaded(value: VMObject): string {
  if (value.type === 'String' && !/["\p{C}\u2028\u2029]/u.test(value.value)) return `"${value.value}"`
  if (value.type === 'Number' || value.type === 'Bool') return String(value.value)
  if (value.type === 'Enum' || value.type === 'Timestamp') return `${value.value} ${value.type}`
  return `0x${value.type === 'None' ? '' : toHex(asBytes(value))}${value.type === 'Bytes' ? '' : ` ${value.type}`}`
}

/** A script as assembly, which assembles to the same bytes: a NOP is a label. Throws `INVALID_BYTES` for what is no script. */
export function disassemble(script: Uint8Array): string {
  const instructions: Instruction[] = []
  for (let at = 0; at < script.length; at = instructions.at(-1)?.next ?? 0)
    instructions.push(decodeInstruction(script, at))
  const labelled = new Set(instructions.flatMap(({ opcode, next }) => (opcode === 'NOP' ? [next] : [])))
  const lines = instructions.map(({ opcode, operands, value, next }) => {
    if (opcode === 'NOP') return `@at_${next}:\n`
    const words = [...OPERANDS[opcode]].map((kind, index) => {
      const operand = operands[index] ?? 0
      if (kind === 'd' && value) return formatLoaded(value)
      if (kind === 'o' && labelled.has(operand)) return `@at_${operand}`
      return kind === 'r' ? `r${operand}` : kind === 't' ? `#${VM_TYPES[operand]}` : String(operand)
    })
    return `  ${[opcode, ...(opcode === 'CALL' ? words.reverse() : words)].join(' ')}\n`
  })
  return lines.join('')
}

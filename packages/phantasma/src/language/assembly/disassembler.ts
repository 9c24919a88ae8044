import { toHex } from '@quoin/serialization'
import { asBytes, VM_TYPES, type VMObject } from '@quoin/serialization/phantasma'
import { OPERANDS } from '../../client/opcodes.js'
import { decodeInstruction, type Instruction } from '../../vm/instructions.js'

/** A value as the operand of LOAD. */
export function formatLoaded(value: VMObject): string {
  if (value.type === 'String' && !/["\p{C}\u2028\u2029]/u.test(value.value)) return `"${value.value}"`
  if (value.type === 'Number' || value.type === 'Bool') return String(value.value)
  if (value.type === 'Enum' || value.type === 'Timestamp') return `${value.value} ${value.type}`
  return `0x${value.type === 'None' ? '' : toHex(asBytes(value))}${value.type === 'Bytes' ? '' : ` ${value.type}`}`
}

function targetOf({ opcode, operands }: Instruction): number | undefined {
  return operands[OPERANDS[opcode].indexOf('o')]
}

/** A script as assembly, with a label for each place that is jumped to. Throws `INVALID_BYTES` for what is no script. */
export function disassemble(script: Uint8Array): string {
  const instructions: Instruction[] = []
  for (let at = 0; at < script.length; at = instructions.at(-1)?.next ?? 0)
    instructions.push(decodeInstruction(script, at))
  const starts = new Set(instructions.map(({ offset }) => offset))
  const labelled = new Set(instructions.map(targetOf).filter((target) => target !== undefined && starts.has(target)))
  const lines = instructions.map(({ opcode, operands, value, offset }) => {
    const words = [...OPERANDS[opcode]].map((kind, index) => {
      const operand = operands[index] ?? 0
      if (kind === 'd' && value) return formatLoaded(value)
      if (kind === 'o' && labelled.has(operand)) return `@at_${operand}`
      return kind === 'r' ? `r${operand}` : kind === 't' ? `#${VM_TYPES[operand]}` : String(operand)
    })
    const label = labelled.has(offset) ? `@at_${offset}:\n` : ''
    return `${label}  ${[opcode, ...(opcode === 'CALL' ? words.reverse() : words)].join(' ')}\n`
  })
  return lines.join('')
}

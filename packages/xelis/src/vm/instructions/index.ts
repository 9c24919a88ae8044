import type { Opcode } from '../../release/opcodes.js'
import type { Step } from '../code.js'
import { CONTROL } from './control.js'
import { MEMORY } from './memory.js'
import { OPERATORS } from './operators.js'

export const INSTRUCTIONS: Readonly<Record<Opcode, Step>> = { ...MEMORY, ...OPERATORS, ...CONTROL }

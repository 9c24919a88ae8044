import {
  isInt,
  MAX_DEPTH,
  type ParameterType,
  type SilexModule,
  type SilexValue,
} from '@quoin/serialization/silex/internal'
import { LIMITS } from '../release/limits.js'
import { CONSTRUCTOR_HOOK, isExternal, nativeRows, OPAQUE_TYPES } from '../release/natives.js'
import { decodeAt } from '../release/opcodes.js'
import { identify } from './identity.js'
import { memoryOf, thaw } from './values.js'

export interface Fault {
  readonly problem: string
  readonly chunk?: number
  /** The fault is a jump past the chunk's end. */
  readonly pastEnd?: boolean
}

function depthOf(cell: SilexValue): number {
  if (cell.kind !== 'object' && cell.kind !== 'map') return 0
  return cell.value.flat().reduce((deepest, part) => Math.max(deepest, 1 + depthOf(part)), 0)
}

function isValidType(type: ParameterType, depth: number, inKey: boolean): boolean {
  const valid = (inner: ParameterType, key = inKey): boolean => isValidType(inner, depth + 1, key)
  if (depth > MAX_DEPTH) return false
  if ('item' in type) return valid(type.item)
  if (type.kind === 'tuple') return type.items.every((item) => valid(item))
  if (type.kind === 'oneOf') return type.variants.length > 0 && type.variants.flat().every((item) => valid(item))
  if (type.kind === 'map') return !inKey && valid(type.key, true) && valid(type.value)
  return type.kind !== 'opaque' || type.id < OPAQUE_TYPES.length
}

function faultInCode({ chunks, constants }: SilexModule, code: Uint8Array): Fault | undefined {
  for (let offset = 0; offset < code.length; ) {
    const instruction = decodeAt(code, offset)
    if (!instruction) return { problem: `there is no instruction at byte ${offset}` }
    const { opcode, operands, next } = instruction
    const [operand = 0] = operands
    const access = chunks[operand]?.access.kind
    if ((opcode === 'Jump' || opcode === 'JumpIfFalse') && operand >= code.length) {
      return { problem: 'a jump leads past the end of this function', pastEnd: true }
    }
    if (
      (opcode === 'InvokeChunk' && access !== 'internal' && access !== 'public') ||
      (opcode === 'SysCall' && operand >= nativeRows().length) ||
      (opcode === 'Constant' && operand >= constants.length)
    ) {
      return { problem: `the ${opcode} at byte ${offset} names what it cannot reach` }
    }
    offset = next
  }
  return undefined
}

/** Why the chain would refuse to deploy a module, if it would. */
export function findFault(module: SilexModule): Fault | undefined {
  const { constants, chunks } = module
  if (chunks.length === 0) return { problem: 'it has no functions' }
  if (constants.some((constant) => depthOf(constant) > MAX_DEPTH)) return { problem: 'a constant nests too deep' }
  if (constants.reduce((total, constant) => total + memoryOf(thaw(constant)), 0) > LIMITS.constantMemory) {
    return { problem: `its constants take more than ${LIMITS.constantMemory} bytes` }
  }
  if (new Set(constants.map(identify)).size < constants.length) return { problem: 'it holds a constant twice' }
  let hooks = 0
  for (const [chunk, { code, access }] of chunks.entries()) {
    if (access.kind === 'hook' && (access.id !== CONSTRUCTOR_HOOK || hooks++ > 0))
      return { problem: 'a hook is unknown or repeated', chunk }
    if ('parameters' in access && access.parameters?.some((type) => !isValidType(type, 0, false))) {
      return { problem: "a parameter's type has no values, or nests too deep", chunk }
    }
    const fault = faultInCode(module, code)
    if (fault) return { ...fault, chunk }
  }
  return undefined
}

function fits(type: ParameterType, cell: SilexValue): boolean {
  switch (type.kind) {
    case 'any':
      return true
    case 'optional':
      return cell.kind === 'null' || fits(type.item, cell)
    case 'opaque':
      return cell.kind === 'opaque' && cell.name === OPAQUE_TYPES[type.id] && isExternal(cell.name)
    case 'range':
      return cell.kind === 'range' && cell.value[0].kind === type.of
    case 'array':
      return cell.kind === 'object' && cell.value.every((item) => fits(type.item, item))
    case 'tuple':
      return cell.kind === 'object' && argumentsFit(type.items, cell.value)
    case 'map':
      return cell.kind === 'map' && cell.value.every((entry) => argumentsFit([type.key, type.value], entry))
    case 'oneOf': {
      const [tag, ...fields] = cell.kind === 'object' ? cell.value : []
      const variant = tag?.kind === 'u8' && isInt(tag) ? type.variants[Number(tag.value)] : undefined
      return variant !== undefined && argumentsFit(variant, fields)
    }
    default:
      return cell.kind === type.kind
  }
}

/** Whether values have the types that a chunk declares. A chunk that declares none takes any. */
export function argumentsFit(types: readonly ParameterType[] | undefined, values: readonly SilexValue[]): boolean {
  if (!types) return true
  return types.length === values.length && values.every((value, index) => fits(types[index] ?? { kind: 'any' }, value))
}

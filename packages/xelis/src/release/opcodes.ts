/** Each opcode's byte, its gas, and the sizes of its operands, which are little-endian. */
export const OPCODES = {
  Constant: [0, 1, [2]],
  MemoryLoad: [1, 15, [2]],
  MemorySet: [2, 15, [2]],
  MemoryPop: [3, 5, []],
  MemoryLen: [4, 3, []],
  MemoryToOwned: [5, 12, [2]],
  SubLoad: [6, 5, [1]],
  Pop: [7, 1, []],
  PopN: [8, 3, [1]],
  Copy: [9, 1, []],
  CopyN: [10, 3, [1]],
  ToOwned: [11, 5, []],
  Swap: [12, 3, [1]],
  Swap2: [13, 5, [1, 1]],
  Jump: [14, 15, [4]],
  JumpIfFalse: [15, 18, [4]],
  IterableLength: [16, 3, []],
  IteratorBegin: [17, 10, []],
  IteratorNext: [18, 5, [4]],
  IteratorEnd: [19, 5, []],
  Return: [20, 1, []],
  ArrayCall: [21, 3, []],
  Cast: [22, 5, [1]],
  InvokeChunk: [23, 15, [2, 1]],
  SysCall: [24, 2, [2]],
  NewObject: [25, 3, [1]],
  NewRange: [26, 3, []],
  NewMap: [27, 5, [1]],
  Add: [28, 1, []],
  Sub: [29, 1, []],
  Mul: [30, 3, []],
  Div: [31, 8, []],
  Mod: [32, 8, []],
  Pow: [33, 50, []],
  And: [34, 2, []],
  Or: [35, 1, []],
  BitwiseAnd: [36, 1, []],
  BitwiseOr: [37, 1, []],
  BitwiseXor: [38, 1, []],
  BitwiseShl: [39, 5, []],
  BitwiseShr: [40, 5, []],
  Eq: [41, 2, []],
  Neg: [42, 1, []],
  Gt: [43, 2, []],
  Lt: [44, 2, []],
  Gte: [45, 2, []],
  Lte: [46, 2, []],
  Assign: [47, 2, []],
  AssignAdd: [48, 3, []],
  AssignSub: [49, 3, []],
  AssignMul: [50, 5, []],
  AssignDiv: [51, 10, []],
  AssignMod: [52, 10, []],
  AssignPow: [53, 55, []],
  AssignBitwiseAnd: [54, 3, []],
  AssignBitwiseOr: [55, 3, []],
  AssignBitwiseXor: [56, 3, []],
  AssignBitwiseShl: [57, 7, []],
  AssignBitwiseShr: [58, 7, []],
  Inc: [59, 1, []],
  Dec: [60, 1, []],
  Flatten: [61, 5, []],
  Match: [62, 2, [1, 4]],
  DynamicCall: [63, 20, [1]],
  CaptureContext: [64, 25, []],
} as const

export type Opcode = keyof typeof OPCODES

/** The operators that have a form that assigns. */
export type Arithmetic = { [Name in Opcode]: `Assign${Name}` extends Opcode ? Name : never }[Opcode]

/** What `Cast` converts to, by its operand. */
export const CAST_TARGETS = ['u8', 'u16', 'u32', 'u64', 'u128', 'u256', 'bool', 'string'] as const
export type CastTarget = (typeof CAST_TARGETS)[number]

export interface Decoded {
  readonly opcode: Opcode
  readonly operands: readonly number[]
  /** Where the next instruction starts. */
  readonly next: number
}

let names: readonly Opcode[] | undefined

/** The instruction at an offset, or `undefined` where there is no whole one. */
export function decodeAt(code: Uint8Array, offset: number): Decoded | undefined {
  // The table is in the order of its bytes.
  names ??= Object.keys(OPCODES) as Opcode[]
  const opcode = names[code[offset] ?? -1]
  if (!opcode) return undefined
  let next = offset + 1
  const operands = OPCODES[opcode][2].map((size) => {
    next += size
    return code.subarray(next - size, next).reduceRight((value, byte) => value * 256 + byte, 0)
  })
  return next > code.length ? undefined : { opcode, operands, next }
}

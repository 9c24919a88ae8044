/**
 * Each opcode in the order of its number, with its operands: a register, a 16-bit offset, a type, a byte of count,
 * a variable-length integer, or a type with its data.
 */
export const OPERANDS = {
  NOP: '',
  MOVE: 'rr',
  COPY: 'rr',
  PUSH: 'r',
  POP: 'r',
  SWAP: 'rr',
  CALL: 'co',
  EXTCALL: 'r',
  JMP: 'o',
  JMPIF: 'ro',
  JMPNOT: 'ro',
  RET: '',
  THROW: 'r',
  LOAD: 'rd',
  CAST: 'rrt',
  CAT: 'rrr',
  RANGE: 'rrvv',
  LEFT: 'rrv',
  RIGHT: 'rrv',
  SIZE: 'rr',
  COUNT: 'rr',
  NOT: 'rr',
  AND: 'rrr',
  OR: 'rrr',
  XOR: 'rrr',
  EQUAL: 'rrr',
  LT: 'rrr',
  GT: 'rrr',
  LTE: 'rrr',
  GTE: 'rrr',
  INC: 'r',
  DEC: 'r',
  SIGN: 'rr',
  NEGATE: 'rr',
  ABS: 'rr',
  ADD: 'rrr',
  SUB: 'rrr',
  MUL: 'rrr',
  DIV: 'rrr',
  MOD: 'rrr',
  SHL: 'rrr',
  SHR: 'rrr',
  MIN: 'rrr',
  MAX: 'rrr',
  POW: 'rrr',
  CTX: 'rr',
  SWITCH: 'r',
  PUT: 'rrr',
  GET: 'rrr',
  CLEAR: 'r',
  UNPACK: 'rr',
  PACK: '',
  DEBUG: '',
} as const

export type Opcode = keyof typeof OPERANDS

export const OPCODES = /* @__PURE__ */ Object.keys(OPERANDS) as readonly Opcode[]

export const REGISTERS = 32
/** The most bytes that one LOAD holds. */
export const MAX_LOAD = 0xffff

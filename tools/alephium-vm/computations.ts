import { encodeLockupScript, type Instruction, type PlainOp, type ValueType } from '@quoin/serialization/ralph/internal'
import {
  anyOwner,
  anyValue,
  type Cast,
  operand,
  ops,
  push,
  pushBytes,
  pushI256,
  pushU256,
  SHOW,
  type Snippet,
} from './operands.js'

export type Statement = (cast: Cast) => Snippet

const [B, I, U, V, A] = ['Bool', 'I256', 'U256', 'ByteVec', 'Address'] as const
const ORDERINGS = ['Eq', 'Neq', 'Lt', 'Le', 'Gt', 'Ge'] as const
const ARITHMETIC = ['Add', 'Sub', 'Mul', 'Div', 'Mod', 'RoundInfinityDiv'] as const
const SIZES = [1, 2, 4, 8, 16, 32] as const

/** Instructions that leave one value, by the types of their operands. */
const FUNCTIONS: readonly (readonly [readonly ValueType[], readonly PlainOp[]])[] = [
  [[U, U], [...ARITHMETIC, ...ORDERINGS].map((name) => `U256${name}` as const)],
  [[I, I], [...ARITHMETIC, ...ORDERINGS].map((name) => `I256${name}` as const)],
  [
    [U, U],
    ['U256ModAdd', 'U256ModSub', 'U256ModMul', 'U256Exp', 'U256ModExp'],
  ],
  [
    [U, U],
    ['NumericBitAnd', 'NumericBitOr', 'NumericXor', 'NumericSHL', 'NumericSHR'],
  ],
  [
    [I, I],
    ['NumericBitAnd', 'NumericBitOr', 'NumericXor'],
  ],
  [
    [I, U],
    ['NumericSHL', 'NumericSHR', 'I256Exp'],
  ],
  [
    [U, U, U],
    ['AddModN', 'MulModN'],
  ],
  [
    [B, B],
    ['BoolAnd', 'BoolOr', 'BoolEq', 'BoolNeq'],
  ],
  [
    [V, V],
    ['ByteVecEq', 'ByteVecNeq', 'ByteVecConcat', 'SubContractIdOf'],
  ],
  [
    [A, A],
    ['AddressEq', 'AddressNeq'],
  ],
  [[V, U, U], ['ByteVecSlice']],
  [[B], ['BoolNot', 'BoolToByteVec', 'BoolToString']],
  [[I], ['I256ToU256', 'I256ToByteVec', 'I256ToString']],
  [[U], ['U256ToI256', 'U256ToByteVec', 'U256ToString', 'Zeros', 'Encode', 'TxInputAddressAt']],
  [[U], ['LoadLocalByIndex', 'LoadImmFieldByIndex', 'LoadMutFieldByIndex']],
  [[U], SIZES.map((size) => `U256To${size}Byte` as const)],
  [[V], ['ByteVecSize', 'Blake2b', 'Keccak256', 'Sha256', 'Sha3', 'ContractIdToAddress', 'SubContractId']],
  [[A], ['AddressToByteVec', 'IsAssetAddress', 'IsContractAddress', 'GroupOfAddress']],
  [[], ['NetworkId', 'BlockTarget', 'TxId', 'TxInputsSize', 'TxGasPrice', 'TxGasAmount', 'TxGasFee']],
  [[], ['ALPHTokenId', 'NullContractAddress', 'MinimalContractDeposit', 'SelfContractId', 'SelfAddress']],
  [[], ['CallerContractId', 'CallerAddress', 'IsCalledFromTxScript', 'CallerInitialStateHash', 'CallerCodeHash']],
  [[], ['ExternalCallerContractId', 'ExternalCallerAddress']],
]

const applying =
  (types: readonly ValueType[], op: PlainOp): Statement =>
  (cast) => [...types.flatMap((type) => operand(cast, type)), { op }, ...SHOW]

const fromBytes =
  (size: (typeof SIZES)[number]): Statement =>
  ({ dice }) => [...pushBytes(dice.bytes(dice.chance(85) ? size : size + 1)), { op: `U256From${size}Byte` }, ...SHOW]

const slice: Statement = ({ dice }) => [
  ...pushBytes(dice.bytes(12)),
  ...pushU256(dice.below(8)),
  ...pushU256(5 + dice.below(9)),
  { op: 'ByteVecSlice' },
  ...SHOW,
]

const toAddress: Statement = ({ dice }) => {
  const bytes = encodeLockupScript(anyOwner(dice))
  const damaged = [
    bytes.subarray(0, -1),
    Uint8Array.of(...bytes, 0),
    bytes.with(dice.below(bytes.length), dice.below(8)),
  ]
  // The count of keys in two bytes, where one would do.
  const padded = Uint8Array.of(1, 0x40, 1, ...dice.bytes(32), 1)
  return [...pushBytes(dice.chance(60) ? bytes : dice.pick([...damaged, padded])), { op: 'ByteVecToAddress' }, ...SHOW]
}

const variable: Statement = (cast) => {
  const { dice } = cast
  const index = dice.below(4)
  const value = operand(cast, dice.pick([U, V, B]))
  return dice.pick<Snippet>([
    [{ op: dice.pick(['LoadLocal', 'LoadImmField', 'LoadMutField'] as const), index }, ...SHOW],
    [...value, { op: dice.pick(['StoreLocal', 'StoreMutField'] as const), index }],
    [...value, ...pushU256(index), ...ops(dice.pick(['StoreLocalByIndex', 'StoreMutFieldByIndex'] as const))],
    [...operand(cast, U), { op: 'StoreMutField', index: 0 }],
    [...pushU256(dice.pick([100, 3000, 3100])), { op: 'Zeros' }, { op: 'StoreMutField', index: 1 }],
  ])
}

/** What the compiler makes of `let c = a + b` and of `if (a < b)`, on locals and constants. */
const onLocals: Statement = (cast) => {
  const { dice } = cast
  const local = (op: 'LoadLocal' | 'StoreLocal'): Instruction => ({ op, index: dice.chance(95) ? dice.below(2) : 3 })
  const setUp = [0, 1].flatMap((index): Snippet => [...operand(cast, U), { op: 'StoreLocal', index }])
  const operands = dice.times(2, () => (dice.chance(70) ? [local('LoadLocal')] : operand(cast, U))).flat()
  const use = dice.pick<Snippet>([
    SHOW,
    [local('StoreLocal'), local('LoadLocal'), ...SHOW],
    [{ op: 'IfFalse', offset: dice.chance(95) ? SHOW.length + 1 : 2000 }, ...pushU256(1), ...SHOW],
  ])
  return [...setUp, ...operands, { op: `U256${dice.pick([...ARITHMETIC, ...ORDERINGS])}` }, ...use]
}

const shuffle: Statement = (cast) => [
  ...operand(cast),
  ...operand(cast),
  ...ops(cast.dice.pick(['Swap', 'Dup', 'Pop'] as const)),
  ...pushU256(cast.dice.below(3)),
  { op: 'Encode' },
  ...SHOW,
]

const log: Statement = (cast) => {
  const { dice } = cast
  const count = dice.pick([1, 2, 3, 4, 5, 6, 7, 8, 9] as const)
  const index = dice.chance(80) ? pushI256(dice.below(6)) : dice.pick([pushI256(128), pushI256(-128), pushU256(0)])
  return [...index, ...dice.times(count - 1, () => operand(cast)).flat(), { op: `Log${count}` }]
}

const debug: Statement = (cast) => {
  const parts = cast.dice.times(cast.dice.below(4), (index) => new TextEncoder().encode(`é${index} `))
  return [...parts.slice(1).flatMap(() => operand(cast)), { op: 'DEBUG', parts }]
}

const branch: Statement = (cast) => {
  const { dice } = cast
  const skipped = [...operand(cast), ...SHOW]
  const offset = dice.chance(92) ? skipped.length : dice.pick([-2000, 2000])
  const jump: Instruction = { op: dice.pick(['Jump', 'IfTrue', 'IfFalse'] as const), offset }
  return [...(jump.op === 'Jump' ? [] : operand(cast, B)), jump, ...skipped]
}

/** Counts down on the stack. The body may fill the stack or use up the gas. */
export const loop: Statement = ({ dice }) => {
  const body = dice.pick([
    [],
    ops('Dup'),
    ops('U256Const1', 'U256Const2', 'U256Add', 'Swap'),
    [...pushU256(4096), ...ops('Zeros', 'Dup', 'ByteVecConcat', 'Pop')],
  ])
  const turn = [...body, ...ops('U256Const1', 'U256Sub', 'Dup', 'U256Const0', 'U256Eq')]
  return [
    ...pushU256(dice.pick([1, 3, 10, 10, 1015, 1500])),
    ...turn,
    { op: 'IfFalse', offset: -turn.length - 1 },
    { op: 'Pop' },
  ]
}

const assertion: Statement = (cast) => {
  const holds = push({ type: B, value: cast.dice.chance(50) })
  const code = cast.dice.chance(70) ? pushU256(cast.dice.below(3)) : operand(cast, U)
  return cast.dice.chance(30) ? [...holds, { op: 'Assert' }] : [...holds, ...code, { op: 'AssertWithErrorCode' }]
}

const time: Statement = (cast) => {
  const { dice, fixesBlock, timestamp } = cast
  if (!fixesBlock) return [...pushU256(dice.below(5)), { op: 'VerifyAbsoluteLocktime' }]
  const moment = dice.chance(70) ? pushU256(timestamp + dice.below(3) - 1) : operand(cast, U)
  return dice.pick<Snippet>([
    [...ops(dice.pick(['BlockTimeStamp', 'BlockHash'] as const)), ...SHOW],
    [...moment, { op: 'VerifyAbsoluteLocktime' }],
    [...pushU256(dice.below(3)), ...moment, { op: 'VerifyRelativeLocktime' }],
  ])
}

const testInstruction: Statement = (cast) => {
  const { dice } = cast
  const value = anyValue(cast)
  const action = dice.pick(['RandomU256', 'RandomI256', 'RandomContractAddress', 'RandomAssetAddress'] as const)
  // A random value is seen only through what does not depend on it.
  const use =
    action === 'RandomU256'
      ? ops('Dup', 'U256Eq')
      : action === 'RandomI256'
        ? ops('Dup', 'I256Eq')
        : ops('IsAssetAddress')
  return dice.pick<Snippet>([
    [{ op: 'DevInstr', action }, ...use, ...SHOW],
    [
      ...push(value),
      ...(dice.chance(60) ? push(value) : operand(cast)),
      ...pushU256(7),
      { op: 'DevInstr', action: 'TestEqual' },
    ],
  ])
}

/** Wraps a statement in what `testFail!` or `testError!` compiles to. */
export function expectingFailure({ dice }: Cast, statement: Snippet): Snippet {
  const start: Snippet = dice.chance(60)
    ? [...pushU256(9), { op: 'DevInstr', action: 'TestCheckStart' }]
    : [...pushU256(dice.below(3)), ...pushU256(9), { op: 'DevInstr', action: 'TestErrorStart' }]
  const end: Snippet = dice.chance(95) ? [{ op: 'DevInstr', action: 'TestCheckEnd' }] : []
  return [...start, ...statement, ...end]
}

/** Statements that touch neither assets nor other contracts. */
export const COMPUTATIONS: readonly Statement[] = [
  ...FUNCTIONS.flatMap(([types, names]) => names.map((op) => applying(types, op))),
  ...SIZES.map(fromBytes),
  ...[
    onLocals,
    onLocals,
    slice,
    toAddress,
    variable,
    variable,
    shuffle,
    log,
    log,
    debug,
    branch,
    assertion,
    assertion,
    time,
    testInstruction,
  ].flatMap((statement) => [statement, statement, statement]),
]

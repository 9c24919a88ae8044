import {
  type Contract,
  encodeContract,
  encodeFields,
  type Instruction,
  type Method,
  type PlainOp,
  U256_MAX,
  type Value,
} from '@quoin/serialization/ralph/internal'
import type { Statement } from './computations.js'
import {
  ALPH,
  anyValue,
  type Cast,
  operand,
  ops,
  pushAddress,
  pushBytes,
  pushU256,
  SHOW,
  type Snippet,
} from './operands.js'

/** Every generated contract has methods of these counts of arguments and returns, so any of them can be called alike. */
export const SHAPES = [
  [0, 1],
  [1, 0],
  [0, 0],
  [1, 0],
  [2, 2],
] as const
const LOCALS = 3
/** The local in which a method keeps the id of the contract that it created last. */
const CREATED = 2

const selectorOf = (index: number): number => Math.imul(index + 1, 0x61c88647)

export function method(index: number, assets: Partial<Method>, body: Snippet): Method {
  const [argsLength, returnLength] = SHAPES[index] ?? [0, 0]
  const none = { usePreapprovedAssets: false, useContractAssets: false, usePayToContractOnly: false }
  const instructions: Snippet = [{ op: 'MethodSelector', selector: selectorOf(index) }, ...body]
  return { isPublic: true, ...none, ...assets, argsLength, localsLength: LOCALS, returnLength, instructions }
}

const argument: Instruction = { op: 'LoadLocal', index: 0 }

/** What gets created: it can be read, destroyed, paid by its caller, made to pay, and migrated. */
export const CHILD: Contract = {
  fieldLength: 5,
  methods: [
    method(0, {}, [{ op: 'LoadMutField', index: 0 }]),
    method(1, { useContractAssets: true }, [argument, { op: 'DestroySelf' }]),
    method(
      2,
      { usePreapprovedAssets: true, usePayToContractOnly: true },
      ops('CallerAddress', 'Dup', 'AlphRemaining', 'TransferAlphToSelf'),
    ),
    method(3, { useContractAssets: true }, [argument, ...pushU256(ALPH / 100n), { op: 'TransferAlphFromSelf' }]),
    method(4, {}, [
      ...ops('U256Const1', 'U256Const2', 'U256Const3', 'U256Const4'),
      ...pushBytes(encodeContract({ fieldLength: 5, methods: [method(2, {}, [])] })),
      { op: 'MigrateSimple' },
    ]),
  ],
}

export function fieldsOf(cast: Cast): { immutableFields: Value[]; mutableFields: Value[] } {
  const standard: Value = { type: 'ByteVec', value: Uint8Array.of(0x41, 0x4c, 0x50, 0x48, 0, 1) }
  return {
    immutableFields: [anyValue(cast), cast.dice.chance(30) ? standard : anyValue(cast, 'ByteVec')],
    mutableFields: [anyValue(cast, 'U256'), anyValue(cast, 'ByteVec'), anyValue(cast, 'Bool')],
  }
}

const path: Statement = ({ dice }) => pushBytes(new Uint8Array(dice.pick([0, 1, 9])))
const entryPath: Statement = ({ dice }) => pushBytes(Uint8Array.of(0xee, dice.below(2)))
const self: Statement = () => ops('SelfAddress')
const user: Statement = ({ dice, users }) => pushAddress(dice.pick([...users.slice(0, 1), ...users]))
const contract: Statement = ({ dice, contractIds }) => pushAddress({ kind: 'p2c', contractId: dice.pick(contractIds) })
const party: Statement = (cast) =>
  cast.dice.pick([user, user, user, self, self, contract, () => ops('CallerAddress')])(cast)

const newest: Statement = () => [{ op: 'LoadLocal', index: CREATED }]

const target: Statement = (cast) => {
  const { dice } = cast
  if (dice.chance(65)) return pushBytes(dice.pick(cast.contractIds))
  return dice.pick<Snippet>([newest(cast), [...path(cast), { op: 'SubContractId' }], operand(cast, 'ByteVec')])
}

const token: Statement = (cast) => {
  const { dice } = cast
  return dice.chance(75) ? pushBytes(dice.pick(cast.tokenIds)) : dice.pick([ops('ALPHTokenId'), target(cast)])
}

const alphAmount: Statement = ({ dice }) =>
  pushU256(
    dice.pick([
      0n,
      1n,
      ALPH / 2000n,
      ALPH / 1000n,
      (ALPH * 3n) / 2000n,
      ALPH / 100n,
      ALPH / 10n,
      ALPH / 4n,
      (ALPH * 95n) / 100n,
      ALPH,
    ]),
  )
const tokenAmount: Statement = ({ dice }) => pushU256(dice.pick([0n, 1n, 1n, 1n, 5n, 10n, 100n, U256_MAX]))

const sequence =
  (op: PlainOp, ...operands: Statement[]): Statement =>
  (cast) => [...operands.flatMap((make) => make(cast)), { op }]
const shown =
  (statement: Statement): Statement =>
  (cast) => [...statement(cast), ...SHOW]

const approveAlph = sequence('ApproveAlph', party, alphAmount)
const approveToken = sequence('ApproveToken', party, token, tokenAmount)
const approveAll: Statement = (cast) => [...party(cast), ...ops('Dup', 'AlphRemaining', 'ApproveAlph')]
const approvals: Statement = (cast) =>
  cast.dice
    .times(cast.dice.pick([0, 0, 1, 1, 2]), () =>
      cast.dice.pick([approveAlph, approveAlph, approveToken, approveAll])(cast),
    )
    .flat()

const lockTime: Statement = ({ dice, fixesBlock, timestamp }) =>
  pushU256(fixesBlock && dice.chance(30) ? timestamp + dice.below(2) : dice.pick([2n ** 62n, 2n ** 62n, 2n ** 63n]))

const callOn =
  (callee: Statement): Statement =>
  (cast) => {
    const { dice } = cast
    const index = dice.below(SHAPES.length + (dice.chance(3) ? 1 : 0))
    const [args, returns] = SHAPES[index] ?? [0, 0]
    const count = (right: number): Snippet => (dice.chance(97) ? pushU256(right) : operand(cast, 'U256'))
    const external: Instruction = dice.chance(50)
      ? { op: 'CallExternal', index }
      : { op: 'CallExternalBySelector', selector: selectorOf(index) }
    const invocation: Snippet = dice.chance(25)
      ? [{ op: 'CallLocal', index }]
      : [...count(args), ...count(returns), ...callee(cast), external]
    return [
      ...approvals(cast),
      ...dice.times(args, () => party(cast)).flat(),
      ...invocation,
      ...dice.times(returns, () => SHOW).flat(),
    ]
  }

/** Destroys a `CHILD`, or has it pay. */
export const visit = (cast: Cast, contractId: Uint8Array): Snippet => [
  ...user(cast),
  ...pushU256(1),
  ...pushU256(0),
  ...pushBytes(contractId),
  { op: 'CallExternal', index: cast.dice.chance(15) ? 1 : 3 },
]

const bytecode: Statement = ({ dice }) => {
  const sound = encodeContract(CHILD)
  if (dice.chance(80)) return pushBytes(sound)
  const alone = (change: Partial<Method>): Contract => ({
    fieldLength: 5,
    methods: [{ ...method(2, {}, []), ...change }],
  })
  const unusual = dice.pick<Contract>([
    { ...CHILD, fieldLength: dice.pick([-1, 4, 256]) },
    { fieldLength: 5, methods: [] },
    alone({ argsLength: 9 }),
    alone({ useContractAssets: true, usePayToContractOnly: true }),
    alone({ instructions: pushBytes(new Uint8Array(dice.chance(10) ? 32_768 : 500)) }),
  ])
  const damaged = [sound.subarray(0, -1), Uint8Array.of(...sound, 0), sound.with(dice.below(16), dice.below(64))]
  const padded = Uint8Array.of(0x40, ...sound)
  return pushBytes(dice.chance(60) ? encodeContract(unusual) : dice.pick([...damaged, padded]))
}

const fields: Statement = (cast) => {
  const { immutableFields, mutableFields } = fieldsOf(cast)
  const mutable = cast.dice.chance(95) ? pushBytes(encodeFields(mutableFields)) : operand(cast, 'ByteVec')
  return [...pushBytes(encodeFields(immutableFields)), ...mutable]
}

const create: Statement = (cast) => {
  const { dice } = cast
  const copy = dice.pick(['', 'Copy'] as const)
  const sub = dice.pick(['', 'Sub'] as const)
  const issue = dice.pick(['', 'WithToken', 'AndTransferToken'] as const)
  const operands = [
    approvals,
    ...(sub ? [path] : []),
    copy ? target : bytecode,
    fields,
    ...(issue ? [tokenAmount] : []),
  ]
  if (issue === 'AndTransferToken') operands.push(party)
  return [
    ...sequence(`${copy}Create${sub}Contract${issue}`, ...operands)(cast),
    { op: 'Dup' },
    { op: 'StoreLocal', index: CREATED },
    ...SHOW,
  ]
}

/** What the compiler makes of `insert!`, a read, a write and `remove!`. */
const mapOperation: Statement = (cast) => {
  const onEntry = (index: number, args: Snippet[], returns: number): Snippet => [
    ...args.flat(),
    ...pushU256(args.length),
    ...pushU256(returns),
    ...entryPath(cast),
    { op: 'SubContractId' },
    { op: 'CallExternal', index },
    ...(returns ? SHOW : []),
  ]
  const insert: Snippet = [
    ...approvals(cast),
    ...entryPath(cast),
    ...operand(cast),
    { op: 'SelfContractId' },
    ...operand(cast, 'U256'),
    { op: 'CreateMapEntry', immutableCount: 2, mutableCount: 1 },
  ]
  const use = cast.dice.pick([
    onEntry(0, [pushU256(0)], 1),
    onEntry(1, [pushU256(0)], 1),
    onEntry(2, [operand(cast, 'U256'), pushU256(0)], 0),
    onEntry(3, [cast.dice.chance(30) ? ops('NullContractAddress') : party(cast)], 0),
  ])
  return cast.dice.pick([insert, use, [...insert, ...use]])
}

/** Statements that move assets and call, create and end contracts, with how often each is tried. */
const WEIGHTED: readonly (readonly [number, Statement])[] = [
  [24, callOn(target)],
  [4, (cast) => [create, callOn(newest), callOn(newest)].flatMap((statement) => statement(cast))],
  [6, create],
  [4, mapOperation],
  [2, approveAlph],
  [1, approveToken],
  [3, sequence('TransferAlph', party, party, alphAmount)],
  [2, sequence('TransferAlphFromSelf', party, alphAmount)],
  [2, sequence('TransferAlphToSelf', party, alphAmount)],
  [3, sequence('TransferToken', party, party, token, tokenAmount)],
  [2, sequence('TransferTokenFromSelf', party, token, tokenAmount)],
  [2, sequence('TransferTokenToSelf', party, token, tokenAmount)],
  [1, (cast) => [...party(cast), ...ops('SelfAddress', 'AlphRemaining', 'TransferAlphFromSelf')]],
  [2, sequence('BurnToken', party, token, tokenAmount)],
  [2, sequence('LockApprovedAssets', approvals, party, lockTime)],
  [2, sequence('PayGasFee', party, alphAmount)],
  [3, shown(sequence('AlphRemaining', party))],
  [1, shown(sequence('TokenRemaining', party, token))],
  [1, shown(sequence('IsPaying', party))],
  [1, shown(sequence('ContractExists', target))],
  [1, shown(sequence('ContractCodeHash', target))],
  [1, shown(sequence('ContractInitialStateHash', target))],
  [2, sequence('DestroySelf', party)],
  [1, sequence('MigrateSimple', bytecode)],
  [1, sequence('MigrateWithFields', bytecode, fields)],
]

export const INTERACTIONS = WEIGHTED.flatMap(([weight, statement]) => Array.from({ length: weight }, () => statement))

// Times the VM below the typed client, with gas metered, inputs varied and results checked.
import { toHex } from '@quoin/serialization'
import { withBytecode } from '../../packages/alephium/src/client/transaction/codec.js'
import { entryScript } from '../../packages/alephium/src/client/transaction/owners.js'
import { BlockFlow, buildScript, Coins, impersonate, setBalance } from '../../packages/alephium/src/ledger/index.js'
import {
  ALPH_ID,
  type ContractState,
  codeOf,
  newContractState,
  testContract,
} from '../../packages/alephium/src/vm/index.js'
import { Dice } from './dice.js'
import { method } from './interactions.js'
import { ALPH, ops, pushBytes, pushI256, pushU256, type Snippet } from './operands.js'

const load = (index: number): Snippet => [{ op: 'LoadLocal', index }]
const store = (index: number): Snippet => [{ op: 'StoreLocal', index }]

// let mut sum = start; for (let mut i = 0; i < 10000; i = i + 1) { sum = sum + i }; total = sum
const condition = [...load(1), ...pushU256(10_000), ...ops('U256Lt')]
const body = [
  ...load(0),
  ...load(1),
  ...ops('U256Add'),
  ...store(0),
  ...load(1),
  ...ops('U256Const1', 'U256Add'),
  ...store(1),
]
const loop: Snippet = [
  ...pushU256(0),
  ...store(1),
  ...condition,
  { op: 'IfFalse', offset: body.length + 1 },
  ...body,
  { op: 'Jump', offset: -(condition.length + body.length + 2) },
  ...load(0),
  { op: 'StoreMutField', index: 0 },
]

// transferTokenFromSelf!(callerAddress!(), ALPH, amount); total = total + amount; emit Withdrawn(caller, amount)
const withdraw: Snippet = [
  ...ops('CallerAddress', 'ALPHTokenId'),
  ...load(0),
  ...ops('TransferTokenFromSelf'),
  { op: 'LoadMutField', index: 0 },
  ...load(0),
  ...ops('U256Add'),
  { op: 'StoreMutField', index: 0 },
  ...pushI256(0),
  ...ops('CallerAddress'),
  ...load(0),
  ...ops('Log3'),
]

const dice = new Dice(0)
const contractId = dice.bytes(32).with(31, 0)
const id = toHex(contractId)
const code = codeOf({
  fieldLength: 1,
  methods: [method(1, {}, loop), method(3, { useContractAssets: true }, withdraw)],
})
const mutableFields = [{ type: 'U256', value: 0n }] as const
const assets = { amount: 1_000_000n * ALPH, tokens: [] }
const user = { kind: 'p2hmpk', hash: dice.bytes(32), group: 0 } as const
const flow = new BlockFlow()
flow.contracts.set(id, newContractState(contractId, code, [], mutableFields, assets))
setBalance(flow, user, ALPH_ID, 1_000_000n * ALPH)

function expectTotal(state: ContractState | undefined, total: bigint): void {
  if (state?.mutableFields[0]?.value !== total) throw new Error('wrong result')
}

function unitTest(methodIndex: number, input: bigint, total: bigint): void {
  const outcome = testContract({
    block: flow.environment(0),
    txId: contractId,
    inputs: [{ lockupScript: user, amount: ALPH, tokens: [] }],
    contract: { id, code, immutableFields: [], mutableFields, assets },
    methodIndex,
    args: [{ type: 'U256', value: input }],
  })
  expectTotal(outcome.ok ? outcome.contracts[0] : undefined, total)
}

let withdrawn = 0n

/** Selects inputs, estimates gas, validates, runs and mines. Like any call in the process, it is not signed. */
function transact(amount: bigint): void {
  const call: Snippet = [
    ...pushU256(amount),
    ...pushU256(1),
    ...pushU256(0),
    ...pushBytes(contractId),
    { op: 'CallExternal', index: 1 },
  ]
  const request = { script: withBytecode(entryScript(call, true)), assets: { amount: 0n, tokens: [] } }
  flow.submit({
    transaction: buildScript(new Coins(flow, impersonate(user)), request).transaction,
    signatures: () => [],
  })
  flow.mine()
  withdrawn += amount
  expectTotal(flow.contracts.get(id), withdrawn)
}

/** The processor time of one run in milliseconds: the median of nine rounds. */
function time(runs: number, run: (input: bigint) => void): number {
  const rounds = dice.times(9, () => {
    const start = process.cpuUsage()
    for (let input = 1n; input <= runs; input++) run(input)
    const { user, system } = process.cpuUsage(start)
    return (user + system) / 1000 / runs
  })
  return rounds.sort((left, right) => left - right)[4] ?? 0
}

console.log(`unit tests: ${Math.round(1000 / time(5000, (input) => unitTest(1, input, input)))} a second`)
console.log(`a loop of 10,000 steps: ${time(50, (input) => unitTest(0, input, input + 49_995_000n)).toFixed(2)} ms`)
console.log(`transactions: ${Math.round(1000 / time(2000, (input) => transact(ALPH + input)))} a second`)

// Times the ledger's transactions as a chain grows: each withdraws a token from a contract, in a block of its own.
//   esbuild tools/alephium-api/endurance.ts --bundle --platform=node --conditions=quoin-source | node - [COUNT]
import { toHex } from '@quoin/serialization'
import { constantInstruction, type Instruction, type PlainOp, parseAddress } from '@quoin/serialization/ralph/internal'
import { withBytecode } from '../../packages/alephium/src/client/transaction/codec.js'
import { entryScript } from '../../packages/alephium/src/client/transaction/scripts.js'
import { BlockFlow, balanceOf, buildScript, Coins, impersonate } from '../../packages/alephium/src/ledger/index.js'
import { codeOf, DUST_AMOUNT, newContractState } from '../../packages/alephium/src/vm/index.js'

const ops = (...names: PlainOp[]): Instruction[] => names.map((op) => ({ op }))
const u256 = (value: bigint): Instruction => constantInstruction({ type: 'U256', value })
const amount: Instruction = { op: 'LoadLocal', index: 0 }

// transferTokenFromSelf!(callerAddress!(), selfTokenId!(), amount); total = total + amount; emit Withdrawn(caller, amount)
const withdraw: Instruction[] = [
  ...[...ops('CallerAddress', 'SelfContractId'), amount, ...ops('TransferTokenFromSelf')],
  { op: 'LoadMutField', index: 0 },
  ...[amount, ...ops('U256Add')],
  { op: 'StoreMutField', index: 0 },
  ...[...ops('I256Const0', 'CallerAddress'), amount, ...ops('Log3')],
]
const assetUse = { usePreapprovedAssets: false, useContractAssets: true, usePayToContractOnly: false }
const method = { isPublic: true, ...assetUse, argsLength: 1, localsLength: 1, returnLength: 0, instructions: withdraw }

function faucet(): (count: number) => number {
  const contractId = new Uint8Array(32).fill(9, 0, 31)
  const id = toHex(contractId)
  const assets = { amount: 10n ** 18n, tokens: [{ id, amount: 10n ** 30n }] }
  const code = codeOf({ fieldLength: 1, methods: [method] })
  const user = impersonate(parseAddress('1DrDyTr9RpRsQnDnXo2YRiPzPW4ooHX5LLoqXrqfMrpQH'))
  const flow = new BlockFlow()
  flow.contracts.set(id, newContractState(contractId, code, [], [{ type: 'U256', value: 0n }], assets))
  let withdrawn = 0n

  /** Gives the processor time of one transaction, in microseconds. */
  return (count) => {
    const start = process.cpuUsage()
    for (let step = 0; step < count; step++) {
      const wanted = BigInt(1 + (step % 1000))
      const call: Instruction[] = [u256(wanted), u256(1n), u256(0n), { op: 'BytesConst', value: contractId }]
      const script = withBytecode(entryScript([...call, { op: 'CallExternal', index: 0 }], true))
      const { transaction } = buildScript(new Coins(flow, user), {
        script,
        assets: { amount: DUST_AMOUNT, tokens: [] },
      })
      flow.submit({ transaction, signatures: () => [] })
      flow.mine()
      withdrawn += wanted
    }
    const { user: busy, system } = process.cpuUsage(start)
    if (balanceOf(flow, user.lockupScript, id) !== withdrawn) throw new Error('The balance is wrong')
    return (busy + system) / count
  }
}

// Another chain warms the engine up first, or the early transactions would look slow and the late ones good.
faucet()(20_000)
const run = faucet()
const total = Number(process.argv[2] ?? 1_000_000)
let done = 0
for (const mark of [1000, 10_000, 100_000, total / 2, total * 0.9, total].filter((count) => count <= total)) {
  if (mark <= done) continue
  const micros = run(mark - done)
  const heap = Math.round(process.memoryUsage().heapUsed / 2 ** 20)
  console.log(
    `${done} to ${mark}: ${Math.round(micros)} µs each, ${Math.round(1e6 / micros)} a second, heap ${heap} MiB`,
  )
  done = mark
}

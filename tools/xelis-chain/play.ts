import { createHash } from 'node:crypto'
import { Source } from '@quoin/core/engine'
import { toHex } from '@quoin/serialization'
import { encodeValue, valueToJson } from '@quoin/serialization/silex'
import { XEL } from '../../packages/xelis/src/client/names.js'
import { writeJson } from '../../packages/xelis/src/client/network/json.js'
import { XelisDevnet } from '../../packages/xelis/src/devnet/devnet.js'
import { compile } from '../../packages/xelis/src/language/compile.js'
import type { Chain, Executed } from '../../packages/xelis/src/ledger/chain.js'
import { hashValue } from '../../packages/xelis/src/ledger/execution.js'
import { exitJson, logJson } from '../../packages/xelis/src/node/daemon.js'
import { freeze, int } from '../../packages/xelis/src/vm/values.js'
import { type Scenario, sourceOf } from './scenarios.js'

const MAX_GAS = 5_000_000

/** What a step gives, in the form of the reference program's answer. */
export interface Answer {
  readonly result?: {
    readonly used_gas: number
    readonly exit_value: { readonly type: string; readonly value: unknown }
  }
  readonly logs?: readonly (readonly [
    caller: string,
    logs: readonly { readonly type: string; readonly value?: unknown }[],
  ])[]
  readonly storage?: readonly string[]
  readonly balances?: readonly string[]
}

/** What is compared. Left out: messages of errors, and a job's hash, which depends on its transaction's. */
export function viewOf({ result, logs, storage, balances }: Answer): unknown {
  if (storage) return { storage: storage.toSorted(), balances: balances?.toSorted() }
  if (!result) return null
  const { type, value } = result.exit_value
  const entries = logs
    ?.flatMap(([, each]) => each)
    .map((log) => {
      if (log.type === 'exit_error') return log.type
      return log.type === 'scheduled_execution' ? { ...Object(log.value), hash: '' } : log
    })
  return { gas: result.used_gas, exit: type === 'Error' ? Object(value).code : value, logs: entries }
}

function answerOf({ result }: Executed): Answer {
  if (!result) return {}
  const logs = [['', result.logs.map(logJson)]]
  return JSON.parse(writeJson({ result: { used_gas: result.gas, exit_value: exitJson(result.exit) }, logs }))
}

function stateOf({ world }: Chain): Answer {
  const contracts = [...world.contracts.entries()]
  return {
    storage: contracts.flatMap(([hash, { storage }]) =>
      storage
        .entries()
        .flatMap(({ key, value }) => (value ? `${hash} ${toHex(encodeValue(key))} ${toHex(encodeValue(value))}` : [])),
    ),
    balances: contracts.flatMap(([hash]) =>
      world.holdingsOf(hash).flatMap(([asset, amount]) => (amount > 0n ? `${hash} ${asset} ${amount}` : [])),
    ),
  }
}

/** Runs a scenario on Quoin's chain. Gives the same steps as a question for the reference, and Quoin's answers. */
export function play(scenario: Scenario) {
  const source = sourceOf(scenario)
  const { compiled, diagnostics } = compile(new Source(`${scenario.contract}.slx`, source))
  if (!compiled) throw new Error(`${diagnostics[0]?.message}\n${diagnostics[0]?.frame}`)
  const { module, program } = compiled
  const devnet = new XelisDevnet()
  const { chain } = devnet
  const from = devnet.account('alice')
  const [steps, answers, hashes] = [[] as object[], [] as Answer[], new Map<string, string>()]
  const record = (step: object, answer: Answer): void => {
    steps.push(step)
    answers.push(answer)
  }
  const mine = (): void => {
    chain.mine()
    record({ kind: 'block' }, stateOf(chain))
  }
  const fund = (amount?: number) => new Map(amount ? [[XEL, BigInt(amount)]] : [])

  for (const name of ['a', 'b']) {
    const seed = module.chunks.some(({ access }) => access.kind === 'hook') ? 5000 : undefined
    const constructs = seed ? { maxGas: MAX_GAS, deposits: fund(seed) } : undefined
    const executed = chain.apply(chain.prepare(from, { kind: 'deploy', module, constructs }))
    const contract = executed.origin.id
    hashes.set(name, contract)
    record(
      { kind: 'deploy', contract, source, from, deposits: seed ? [[XEL, seed]] : [], args: [], maxGas: MAX_GAS },
      answerOf(executed),
    )
  }
  mine()
  const hashOf = (name: string): string => hashes.get(name) ?? 'ee'.repeat(32)
  for (const calls of scenario.blocks) {
    for (const { on, entry, args: given, deposit, maxGas = MAX_GAS, permission = 'all' } of calls) {
      const [contract, chunk] = [hashOf(on), program.functions.findIndex(({ name }) => name === entry)]
      const args = given.map((each) => freeze(typeof each === 'number' ? int('u64', each) : hashValue(hashOf(each))))
      const executed = chain.apply(
        chain.prepare(from, { kind: 'invoke', contract, chunk, args, permission, maxGas, deposits: fund(deposit) }),
      )
      const deposits = deposit ? [[XEL, deposit]] : []
      record(
        {
          kind: 'invoke',
          name: entry,
          contract,
          from,
          entry: chunk,
          args: args.map(valueToJson),
          deposits,
          maxGas,
          permission,
        },
        answerOf(executed),
      )
    }
    mine()
  }
  return { question: { op: 'scenario', accounts: [from], steps }, answers }
}

/** Stands for all that is compared in a scenario, so that the reference's answers take little room. */
export function digestOf(answers: readonly Answer[]): string {
  const sorted = (_: string, value: unknown): unknown =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.entries(value).sort(([left], [right]) => (left < right ? -1 : 1))
      : value
  return createHash('sha256')
    .update(JSON.stringify(answers.map(viewOf), sorted))
    .digest('hex')
    .slice(0, 16)
}

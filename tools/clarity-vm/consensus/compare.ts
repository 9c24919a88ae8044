// Replays stacks-core's consensus tests on Quoin and compares each transaction with its snapshot: whether it is mined,
// its result, the name of its error and all five dimensions of its cost.
//
//   compare.ts <stacks-core checkout> [part of a test's name]
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { Source } from '@quoin/core/engine'
import { formatValue } from '@quoin/serialization/clarity'
import { blockLimit, type Cost, DIMENSIONS } from '../../../packages/stacks/src/costs/index.js'
import { AnalysisHalt, Chainstate, type Publication } from '../../../packages/stacks/src/ledger/chainstate.js'
import { isMinable } from '../../../packages/stacks/src/ledger/ledger.js'
import type { Execution } from '../../../packages/stacks/src/vm/index.js'
import { clarityValueOf, FAUCET, type Planned, planOf, testScope } from './plans.js'
import { evaluateRust, type Scope, taggedOf, textOf } from './rust.js'

/** What a block says of its one transaction. */
type Verdict = 'not mined' | { readonly result: string; readonly error: string; readonly cost: Cost }

const [checkout, only = ''] = process.argv.slice(2)
if (!checkout) throw new Error("usage: compare.ts <stacks-core checkout> [part of a test's name]")
const chainstate = join(checkout, 'stackslib/src/chainstate')
const read = (path: string) => readFileSync(join(chainstate, path), 'utf8')

function expectedVerdict(block: string): Verdict {
  if (block.startsWith('Failure')) return 'not mined'
  const [, transaction = ''] = /transactions: \[([\s\S]*),\n {4}\],/.exec(block) ?? []
  const { vm_error, return_type, cost } = taggedOf(evaluateRust(transaction, new Map())).fields
  const figure = (name: string) => Number(textOf(taggedOf(cost).fields[name]))
  // An error of the VM is recorded by name, and one of analysis as a sentence.
  const [failed, name = 'analysis'] = /^Some\((?:([A-Z]\w+)[()\\])?/.exec(textOf(vm_error)) ?? []
  return {
    result: formatValue(clarityValueOf(return_type)),
    error: failed ? name : '',
    cost: {
      runtime: figure('runtime'),
      readCount: figure('read_count'),
      readLength: figure('read_length'),
      writeCount: figure('write_count'),
      writeLength: figure('write_length'),
    },
  }
}

function actualVerdict(execution: Execution, { kind }: Planned): Verdict {
  if (!isMinable(execution)) return 'not mined'
  const { cost } = execution
  if (execution.status !== 'halt')
    return { result: kind === 'call' ? formatValue(execution.value) : '(ok true)', error: '', cost }
  return {
    result: '(err none)',
    error: execution.halt instanceof AnalysisHalt ? 'analysis' : execution.halt.reason,
    cost,
  }
}

/** The boot contracts that the tests call. */
function library(id: string): Publication | undefined {
  const file = `stacks/boot/${id.slice(id.indexOf('.') + 1)}.clar`
  if (!existsSync(join(chainstate, file))) return undefined
  return { id, source: new Source(file, read(file)), version: 2, epoch: 2.5 }
}

function run(chain: Chainstate, planned: Planned, budget: Cost): Execution {
  const { epoch, contract } = planned
  const id = `${FAUCET}.${contract}`
  chain.setEpoch(epoch)
  chain.openBlock()
  const context = chain.context(FAUCET, budget)
  if (planned.kind === 'call') return chain.machine.call({ ...planned, contract: id }, context)
  return chain.publish({ id, source: new Source(contract, planned.code), version: planned.version, epoch }, context)
}

function less(budget: Cost, spent: Cost): Cost {
  const left = { ...budget }
  for (const dimension of DIMENSIONS) left[dimension] -= spent[dimension]
  return left
}

const totals = { snapshots: 0, deploys: 0, calls: 0, 'in epoch 4.0': 0, differences: 0 }

function replay(test: string, plan: readonly Planned[], snapshot: string): void {
  const blocks = snapshot.split(/\n {2}(?=Success|Failure)/).slice(1)
  const chain = new Chainstate({ epoch: 2, library })
  chain.accounts.mint(FAUCET, 10n ** 15n)
  for (let block = 0; block < 3; block++) chain.openBlock()
  const differences: string[] = []
  let budget = blockLimit(2)
  for (const planned of plan) {
    // From epoch 3.0 the blocks of an epoch are one tenure, and share its budget.
    if (planned.epoch < 3 || planned.epoch !== chain.epoch) budget = blockLimit(planned.epoch)
    const actual = actualVerdict(run(chain, planned, budget), planned)
    if (actual !== 'not mined') budget = less(budget, actual.cost)
    if (planned.kind === 'setup') continue
    const expected = expectedVerdict(blocks.shift() ?? '')
    totals[planned.kind === 'call' ? 'calls' : 'deploys']++
    if (planned.epoch === 4) totals['in epoch 4.0']++
    if (isDeepStrictEqual(actual, expected)) continue
    const what = `${planned.kind} of ${planned.contract} in ${planned.epoch}`
    differences.push(`${what}\n  stacks-core: ${JSON.stringify(expected)}\n  Quoin:       ${JSON.stringify(actual)}`)
  }
  if (blocks.length > 0) differences.push(`${blocks.length} blocks were not replayed`)
  if (differences.length > 0) console.log(`${test}: ${differences.length} differ, first the ${differences[0]}`)
  totals.snapshots++
  totals.differences += differences.length
}

function planFor(suite: string, test: string, scope: Scope): Planned[] | undefined {
  const [, body = ''] =
    new RegExp(`\\nfn (?:test_)?${test}\\(\\) \\{\\n([\\s\\S]*?)\\n\\}\\n`).exec(read(`tests/${suite}.rs`)) ?? []
  try {
    return planOf(body, scope)
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error
    console.log(`${test}: left out, as ${error.message}`)
    return undefined
  }
}

const [, sample = ''] = /const FOO_CONTRACT: &str = "([^"]*)"/.exec(read('tests/consensus.rs')) ?? []
const scope = testScope({ FOO_CONTRACT: sample })
for (const file of readdirSync(join(chainstate, 'tests/snapshots')).filter((name) => name.includes(only))) {
  const [suite = '', test = ''] = file.replace('.snap', '').split('__').slice(-2)
  const plan = planFor(suite, test, scope)
  if (plan) replay(test, plan, read(`tests/snapshots/${file}`))
}
console.table(totals)
process.exitCode = totals.differences === 0 && totals.snapshots > 0 ? 0 : 1

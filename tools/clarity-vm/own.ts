import { deepStrictEqual } from 'node:assert'
import { Halt, type Listener, Source } from '@quoin/core/engine'
import { toHex } from '@quoin/serialization'
import { type ClarityValue, encodeValue, principalType, traitType } from '@quoin/serialization/clarity/internal'
import type { Cost, CostMeter } from '../../packages/stacks/src/costs/index.js'
import type { Program } from '../../packages/stacks/src/language/program.js'
import { Chainstate } from '../../packages/stacks/src/ledger/chainstate.js'
import type { ChainEvent, Execution } from '../../packages/stacks/src/vm/index.js'
import { type Answer, eventLine } from './answers.js'
import { type CallStep, type DeployStep, FUNDS, type Session, type Step } from './sessions.js'
import { ACCOUNTS, DEPLOYER } from './values.js'

const hex = (value: ClarityValue) => `0x${toHex(encodeValue(value))}`

function readEvent(event: ChainEvent): string {
  if (event.kind === 'print') return eventLine({ asset: event.contract, what: hex(event.value) })
  if (event.kind === 'lock') return eventLine({ asset: 'lock', from: event.account, what: String(event.amount) })
  const { token, amount, memo } = event
  return eventLine({ ...event, what: token ? hex(token) : String(amount), memo: memo && toHex(memo) })
}

function readExecution(execution: Execution, step: Step, { memory }: CostMeter, cost: Cost): Answer {
  if (execution.status === 'halt')
    return { verdict: 'halted', reason: execution.halt.reason, message: execution.halt.message }
  const value = step.kind === 'call' ? hex(execution.value) : ''
  return { verdict: 'done', value, events: execution.events.map(readEvent), cost, memory }
}

function deploy(chain: Chainstate, step: DeployStep): Answer {
  chain.openBlock()
  const { meter } = chain.context(DEPLOYER)
  const source = new Source(step.contract, step.source)
  const program = chain.check({ id: `${DEPLOYER}.${step.contract}`, source, version: step.version, epoch: chain.epoch })
  if (program instanceof Halt) return { verdict: 'refused', message: program.message }
  const execution = chain.machine.deploy(program, { sender: DEPLOYER, meter })
  // The peer leaves a contract's constants out of the cost of loading it, and does not charge for storing its source.
  const contract = chain.machine.contract(program.id)
  if (contract) contract.size = step.source.length
  const [storage, size, { cost }] = [meter.schedule.contractStorage, step.source.length, execution]
  return readExecution(execution, step, meter, {
    ...cost,
    runtime: cost.runtime - storage.runtime(size),
    writeCount: cost.writeCount - storage.writes,
    writeLength: cost.writeLength - storage.writeLength(size),
  })
}

/**
 * The peer's call tracer evaluates the name in `(contract-call? name …)` and charges for that, which a node does not.
 * Generated code has such a call only on a parameter `t`, a binding `u` and a constant `bank`.
 */
function tracerCharge(text: string, program: Program, meter: CostMeter): number {
  const [, name] = /^\(contract-call\? (t|u|bank) /.exec(text) ?? []
  if (!name) return 0
  const { lookupVariableDepth, lookupVariableSize } = meter.schedule
  const copies = program.epoch < 3.4 && program.version > 1
  const { size } = name === 'bank' ? principalType : traitType('')
  return lookupVariableDepth.runtime(name === 'u' ? 1 : 0) + (copies ? lookupVariableSize.runtime(size) : 0)
}

/** Runs a call twice, to see that listening changes nothing. */
function call(chain: Chainstate, step: CallStep, ran: Set<string>): Answer {
  const contract = `${DEPLOYER}.${step.contract}`
  const program = chain.program(contract)
  if (!program) return { verdict: 'skipped' }
  chain.openBlock()
  let surcharge = 0
  const run = (listens: boolean) => {
    const context = chain.context(step.sender)
    const listener: Listener = {
      step(span) {
        const text = span.source.text.slice(span.start, Math.min(span.end, span.start + 30))
        ran.add(/^\(?([^\s()]*)/.exec(text)?.[1] ?? '')
        surcharge += tracerCharge(text, program, context.meter)
      },
    }
    const execution = chain.machine.call({ ...step, contract }, listens ? { ...context, listener } : context)
    return readExecution(execution, step, context.meter, {
      ...execution.cost,
      runtime: execution.cost.runtime + surcharge,
    })
  }
  const traced = chain.visit(chain.view.height, () => run(true))
  const plain = run(false)
  deepStrictEqual(traced, plain)
  return plain
}

/** What Quoin makes of a session. The names of the functions and keywords that calls reach are added to `ran`. */
export function askQuoin({ epoch, steps }: Session, ran = new Set<string>()): Answer[] {
  const chain = new Chainstate({ epoch })
  for (const account of ACCOUNTS) chain.accounts.mint(account, FUNDS)
  return steps.map((step) => (step.kind === 'deploy' ? deploy(chain, step) : call(chain, step, ran)))
}

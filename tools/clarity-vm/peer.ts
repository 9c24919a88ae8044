import { encodeValue, formatEpoch } from '@quoin/serialization/clarity/internal'
import {
  CallFnArgs,
  ContractOptions,
  DeployContractArgs,
  type EpochString,
  SDK,
  SDKOptions,
  type TransactionRes,
} from '@stacks/clarinet-sdk-wasm'
import { type Answer, eventLine } from './answers.js'
import { FUNDS, type Session, type Step } from './sessions.js'
import { ACCOUNTS, DEPLOYER } from './values.js'

function readEvent(text: string): string {
  const { data }: { data: Record<string, string | undefined> } = JSON.parse(text)
  return eventLine({
    asset: data.asset_identifier ?? data.contract_identifier ?? 'STX',
    from: data.sender,
    to: data.recipient,
    what: data.amount ?? data.raw_value ?? '',
    memo: data.memo,
  })
}

function readResult({ result, events, costs }: TransactionRes, step: Step): Answer {
  const { total, memory } = JSON.parse(costs)
  return {
    verdict: 'done',
    value: step.kind === 'call' ? result : '',
    events: JSON.parse(events).map(readEvent),
    cost: {
      runtime: total.runtime,
      readCount: total.read_count,
      readLength: total.read_length,
      writeCount: total.write_count,
      writeLength: total.write_length,
    },
    memory,
  }
}

function readError(thrown: unknown): Answer {
  const message = String(thrown)
  if (thrown instanceof Error) return { verdict: 'crashed', message }
  const [, kind, name = ''] = /: (Runtime|RuntimeCheck|Internal|EarlyReturn)\((\w+)/.exec(message) ?? []
  if (!kind) return { verdict: 'refused', message: message.slice(-300) }
  return { verdict: 'halted', reason: kind.startsWith('Runtime') ? name : kind, message: message.slice(-300) }
}

function submit(sdk: SDK, step: Step): TransactionRes {
  if (step.kind === 'deploy') {
    return sdk.deployContract(
      new DeployContractArgs(step.contract, step.source, new ContractOptions(step.version), DEPLOYER),
    )
  }
  const args = step.args.map((arg) => encodeValue(arg))
  return sdk.callPublicFn(new CallFnArgs(`${DEPLOYER}.${step.contract}`, step.function, args, step.sender))
}

/** The wasm prints every failure, which would bury the report. */
function quietly<Result>(action: () => Result): Result {
  const { log, error } = console
  Object.assign(console, { log: () => undefined, error: () => undefined })
  try {
    return action()
  } finally {
    Object.assign(console, { log, error })
  }
}

/** What clarinet-sdk makes of a session, up to its first crash. After a crash the process must not use it again. */
export async function askPeer({ epoch, steps }: Session): Promise<Answer[]> {
  const sdk = new SDK(() => undefined, new SDKOptions(true, false))
  await sdk.initEmptySession({ enabled: false })
  // The peer's list of epochs is a union of the same spellings.
  sdk.setEpoch(formatEpoch(epoch) as EpochString)
  for (const account of ACCOUNTS) sdk.mintSTX(account, FUNDS)
  const deployed = new Set<string>()
  const answers: Answer[] = []
  for (const step of steps) {
    const answer = quietly((): Answer => {
      if (step.kind === 'call' && !deployed.has(step.contract)) return { verdict: 'skipped' }
      try {
        return readResult(submit(sdk, step), step)
      } catch (thrown) {
        return readError(thrown)
      }
    })
    answers.push(answer)
    if (answer.verdict === 'crashed') return answers
    if (answer.verdict === 'done') deployed.add(step.contract)
  }
  sdk.free()
  return answers
}

import { formatValue } from '@quoin/serialization/clarity'
import { type Answer, essence } from './answers.js'
import type { Session, Step } from './sessions.js'

export interface Difference {
  readonly step: Step
  /** The source of the contract that the step deploys or calls. */
  readonly source: string
  readonly peer: Answer
  readonly quoin: Answer
}

export interface Comparison {
  /** The outcome of each case that both agreed on. A case is a generated function with its call, or a mutant. */
  readonly outcomes: readonly string[]
  /** The source of each well-typed contract that both deployed alike. */
  readonly deployed: readonly string[]
  /** The first only: after it the two chains need not be in the same state. */
  readonly difference?: Difference
}

export function compare({ epoch, steps }: Session, peer: readonly Answer[], quoin: readonly Answer[]): Comparison {
  const outcomes: string[] = []
  const deployed: string[] = []
  let source = ''
  for (const [index, step] of steps.entries()) {
    const [theirs, ours] = [peer[index], quoin[index]]
    if (!theirs || !ours) break
    if (step.kind === 'deploy') source = step.source
    if (essence(theirs, epoch) !== essence(ours, epoch)) {
      return { outcomes, deployed, difference: { step, source, peer: theirs, quoin: ours } }
    }
    const outcome = ours.verdict === 'halted' ? `halted ${ours.reason}` : ours.verdict
    // A mutant that deploys is counted by its call.
    if (step.kind === 'call' ? outcome !== 'skipped' : step.mutant && outcome !== 'done') outcomes.push(outcome)
    if (step.kind === 'deploy' && !step.mutant && outcome === 'done') deployed.push(source)
  }
  return { outcomes, deployed }
}

/** A definition and, before it, those that it mentions. */
function slice(source: string, name: string): string {
  const wanted = new Set([name])
  const lines = source.split('\n').reverse()
  const kept = lines.filter((line) => {
    const [defined = '', ...mentioned] = line.match(/\b[fd]\d+\b/g) ?? []
    if (wanted.has(defined)) for (const each of mentioned) wanted.add(each)
    return wanted.has(defined)
  })
  return kept.reverse().join('\n')
}

export function describeDifference({ step, source, peer, quoin }: Difference): string {
  const what =
    step.kind === 'call'
      ? `${slice(source, step.function)}\n(${[step.function, ...step.args.map(formatValue)].join(' ')})`
      : `${source}\n(deployed as Clarity ${step.version})`
  return `${what}\n  clarinet-sdk: ${JSON.stringify(peer)}\n  Quoin:        ${JSON.stringify(quoin)}`
}

import { type Failure, formatValue, type Movement, type Trace, type TraceStep } from '@quoin/core/adapter'
import { printable } from '@quoin/serialization'

/** Names for addresses, and under `asset <id>` for assets. */
export type Labels = ReadonlyMap<string, string>

/** Of a call's many steps, the first and last this many are shown. */
const SHOWN_STEPS = 8
const MAX_LINES = 200

/** A value as JavaScript, with known addresses by name. */
export function formatLabelled(value: unknown, labels: Labels, limit = 160): string {
  return formatValue(value, limit).replace(/"(?:[^"\\]|\\.)*"/g, (text) => labels.get(text.slice(1, -1)) ?? text)
}

/** An asset by its label, or with its contract's. An id in hex, which says nothing, is cut short. */
export function formatAsset(asset: string, labels: Labels): string {
  const parts = asset.split('::').map((part) => labels.get(part) ?? part)
  return labels.get(`asset ${asset}`) ?? parts.join('::').replace(/^([\da-f]{8})[\da-f]{56}$/, 'token $1…')
}

function formatMovement({ asset, from, to, amount, id }: Movement, labels: Labels): string {
  const label = (address: string): string => labels.get(address) ?? address
  const name = formatAsset(asset, labels)
  const what = id === undefined ? `${amount} ${name}` : `${name} #${formatLabelled(id, labels)}`
  if (from === null) return `mint ${what} to ${label(to ?? '')}`
  return to === null ? `burn ${what} of ${label(from)}` : `move ${what} from ${label(from)} to ${label(to)}`
}

function formatFailure(failure: Failure, labels: Labels, name: string | undefined): string {
  if (failure.kind === 'revert') return name ?? failure.name ?? formatLabelled(failure.error, labels)
  return failure.kind === 'halt' ? failure.reason : 'not allowed'
}

/** A call tree as lines of text. `errorName` names the failure of a call, where it can. */
export function formatTrace(trace: Trace, labels: Labels, errorName?: (call: Trace) => string | undefined): string {
  const lines: string[] = []
  const show = (value: unknown): string => formatLabelled(value, labels)
  const describe = (step: TraceStep): string => {
    if (step.kind === 'movement') return formatMovement(step.movement, labels)
    if (step.kind === 'event') return `emit ${step.name === null ? '' : `${step.name} `}${show(step.data)}`
    if (step.kind === 'debug') return `debug ${step.text}`
    const { contract, args, value, failure } = step.call
    const given = Object.entries(args).map(([name, argument]) => `${name}: ${show(argument)}`)
    const returned = value === undefined ? '' : ` → ${show(value)}`
    const result = failure ? ` ✗ ${formatFailure(failure, labels, errorName?.(step.call))}` : returned
    if (step.call.function === '(deploy)') return `deploy ${contract}${failure ? result : ''}`
    if (step.call.function === '(transaction)') return `transaction on ${contract}${result}`
    return `${contract}.${step.call.function}(${given.join(', ')})${result}`
  }
  const write = (step: TraceStep, head: string, indent: string): void => {
    lines.push(head + describe(step))
    // Past the limit, only the way to a failure is followed.
    if (step.kind !== 'call' || (lines.length > MAX_LINES && !step.call.failure)) return
    const { steps } = step.call
    const hidden = steps.length - 2 * SHOWN_STEPS
    steps.forEach((inner, index) => {
      const last = index === steps.length - 1
      if (hidden < 2 || index < SHOWN_STEPS || index >= SHOWN_STEPS + hidden) {
        write(inner, indent + (last ? '└─ ' : '├─ '), indent + (last ? '   ' : '│  '))
      } else if (index === SHOWN_STEPS) lines.push(`${indent}├─ … ${hidden} more`)
    })
  }
  write({ kind: 'call', call: trace }, '', '')
  return printable(lines.join('\n'))
}

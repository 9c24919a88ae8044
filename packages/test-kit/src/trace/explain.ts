import { type Explanation, errorsWithValue, type Trace } from '@quoin/core/adapter'
import { codeFrame } from '@quoin/core/engine'
import { formatTrace, type Labels } from './format.js'
import { causeOf, type Recording } from './recorder.js'

/** A failed call, then the calls that its failure came up from. */
function failurePath(call: Trace): Trace[] {
  const path: Trace[] = []
  for (let at: Trace | undefined = call; at; at = causeOf(at)) path.push(at)
  return path
}

const memberOf = (name: string): string => name.slice(name.lastIndexOf('.') + 1)

/** From an offset to the end of the first brackets after it, which may be lines further on. */
function callAt(text: string, start: number): string {
  let depth = 0
  for (const { 0: bracket, index } of text.slice(start).matchAll(/[()]/g)) {
    depth += bracket === '(' ? 1 : -1
    if (depth <= 0) return text.slice(start, start + index)
  }
  return ''
}

/** The error's name in the contract in which it began. Of two with one value, the failing line says which. */
function nameError(call: Trace, { places, sources }: Recording): string | undefined {
  const origin = failurePath(call).at(-1)
  if (origin?.failure?.kind !== 'revert') return undefined
  if (origin.failure.name !== undefined) return origin.failure.name
  const names = errorsWithValue(sources.get(origin), origin.failure.error).map(({ name }) => name)
  const place = places.get(origin)
  if (names.length < 2 || !place) return names.length === 1 ? names[0] : undefined
  const { source, start, end } = place
  const texts = [source.text.slice(start, end), callAt(source.text, start), source.line(source.lineAt(start)) ?? '']
  for (const text of texts) {
    const words = new Set(text.split(/[\s(){},]+/))
    const members = new Set([...words].map(memberOf))
    // Either may be qualified: the source writes `Errors.Low` for an error that is named `Low`.
    const mentioned = names.filter((name) => words.has(name) || words.has(memberOf(name)) || members.has(name))
    if (mentioned.length === 1) return mentioned[0]
  }
  return undefined
}

/** The call tree, the failing line and the call stack of a failed execution. */
export function explain(recording: Recording, labels: Labels, sender: string | undefined): Explanation {
  const { trace, places } = recording
  if (!trace) return { callStack: [], text: '' }
  const path = trace.failure ? failurePath(trace).reverse() : []
  const callStack = path.map((call) => ({ contract: call.contract, function: call.function, ...call.location }))
  const place = path.map((call) => places.get(call)).find((span) => span !== undefined)
  const stack = callStack.map(({ contract, function: name, file, line, column }) => {
    return `in ${contract}.${name}${file === undefined ? '' : ` (${file}:${line}:${column})`}`
  })
  const tree = formatTrace(trace, labels, (call) => nameError(call, recording))
  const parts = [
    sender === undefined ? tree : `${labels.get(sender) ?? sender} → ${tree}`,
    [place && codeFrame(place), ...stack].filter(Boolean).join('\n'),
  ]
  return { callStack, text: parts.filter(Boolean).join('\n\n'), errorName: nameError(trace, recording) }
}

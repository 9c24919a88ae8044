import { closestName, type Span } from '@quoin/core/engine'

export { refuse } from '@quoin/core/engine'

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const closest = closestName(name, candidates)
  return closest && `Did you mean ${closest}?`
}

/** From the start of one span to the end of another. */
export function spanning(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end }
}

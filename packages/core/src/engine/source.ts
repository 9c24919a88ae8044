import type { Location } from '../client/trace.js'

/** A file's text. Offsets count UTF-16 units from 0; lines and columns count from 1. */
export class Source {
  readonly path: string
  readonly text: string
  #lineStarts: number[] | undefined

  constructor(path: string, text: string) {
    this.path = path
    this.text = text
  }

  #starts(): readonly number[] {
    if (!this.#lineStarts) {
      this.#lineStarts = [0]
      for (let at = this.text.indexOf('\n'); at >= 0; at = this.text.indexOf('\n', at + 1))
        this.#lineStarts.push(at + 1)
    }
    return this.#lineStarts
  }

  lineAt(offset: number): number {
    const starts = this.#starts()
    let low = 0
    let high = starts.length - 1
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if ((starts[middle] ?? 0) <= offset) low = middle
      else high = middle - 1
    }
    return low + 1
  }

  locate(offset: number): Location {
    const line = this.lineAt(offset)
    return { file: this.path, line, column: offset - (this.#starts()[line - 1] ?? 0) + 1 }
  }

  /** A line without its ending, or `undefined` outside the file. */
  line(line: number): string | undefined {
    const starts = this.#starts()
    const start = starts[line - 1]
    return start === undefined ? undefined : this.text.slice(start, starts[line]).replace(/\r?\n$/, '')
  }
}

export interface Span {
  readonly source: Source
  readonly start: number
  readonly end: number
}

/** What a sticky pattern matches at an offset. */
export function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at
  return pattern.exec(text)?.[0]
}

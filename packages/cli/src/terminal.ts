import type { Readable, Writable } from 'node:stream'
import { printable, QuoinError } from '@quoin/serialization'
import picocolors from 'picocolors'

type Stream<Kind> = Kind & { readonly isTTY?: boolean }

/** What the command takes from its process. */
export interface Surroundings {
  readonly env: Readonly<Record<string, string | undefined>>
  readonly input: Stream<Readable>
  readonly output: Stream<Writable>
  readonly errors: Stream<Writable>
  /** Resolves when a command that runs until it is stopped should end. */
  stopped(): Promise<unknown>
}

export type Colour = 'red' | 'yellow' | 'green' | 'dim' | 'bold'

/** The error for a wrong call, as opposed to wrong input. */
export function usageError(message: string): QuoinError {
  return new QuoinError('USAGE', message, {})
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`
}

/** Prints whole lines. Every text is made printable first, so that nothing in a user's file can steer the terminal. */
export class Terminal {
  readonly process: Surroundings

  constructor(process: Surroundings) {
    this.process = process
  }

  /** A result, on standard output. */
  print(text: string, colour?: Colour): void {
    this.#write(this.process.output, text, colour)
  }

  /** Progress or a problem, on standard error. */
  note(text: string, colour?: Colour): void {
    this.#write(this.process.errors, text, colour)
  }

  #write(stream: Stream<Writable>, text: string, colour: Colour | undefined): void {
    const { NO_COLOR, FORCE_COLOR = '0', TERM } = this.process.env
    const colours = picocolors.createColors(
      !NO_COLOR && (FORCE_COLOR !== '0' || (stream.isTTY === true && TERM !== 'dumb')),
    )
    stream.write(`${colour ? colours[colour](printable(text)) : printable(text)}\n`)
  }
}

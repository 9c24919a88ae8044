import { Halt } from '@quoin/core/engine'

// A halt's reason is the code in the chain's `exit_error` log.

/** The machine met something that it has no rule for. The chain gives no message; this one is Quoin's. */
export const illegal = (message: string): Halt => new Halt('ILLEGAL_STATE', message)

/** A built-in refused. The message is what the chain logs. */
export const refused = (message: string): Halt => new Halt('RUNTIME_ERROR', message)

export const divisionByZero = (): Halt => new Halt('DIVISION_BY_ZERO', 'division by zero')

export const outOfMemory = (): Halt => new Halt('OUT_OF_MEMORY', 'out of memory')

export function outOfBounds(index: number, length: number, reason = 'OUT_OF_BOUNDS'): Halt {
  return new Halt(reason, `index ${index} is out of bounds for a length of ${length}`)
}

/** A value of the wrong type or depth. The chain logs it as `illegal` or `refused`, by who met it. */
export const BAD_VALUE = 'BAD_VALUE'
export const badValue = (message: string): Halt => new Halt(BAD_VALUE, message)

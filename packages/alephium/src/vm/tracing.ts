import type { Failure as ClientFailure } from '@quoin/core/adapter'
import type { Frame, Listener, Span } from '@quoin/core/engine'
import { fromHex } from '@quoin/serialization'
import { formatAddress, type Value } from '@quoin/serialization/ralph'
import type { FailureCause } from './failures.js'
import type { Inspector } from './inspector.js'
import { type ContractEvent, DEBUG_MESSAGE, type Place, type Transfer } from './outcome.js'
import { ALPH_ID } from './world.js'

/** A call in the terms of its source. */
export interface DescribedCall {
  readonly frame: Frame
  /** From the source map. */
  readonly spanAt: (instruction: number) => Span | undefined
  /** The client value of what the method returned. */
  readonly decodeReturns: (returns: readonly Value[]) => unknown
}

/** What the VM does not know: names, types and lines. */
export interface Describer {
  /** Nothing for a call that users did not write, such as a map entry's. What happens in it counts as its caller's. */
  call(place: Place, args: readonly Value[]): DescribedCall | undefined
  event(event: ContractEvent): Parameters<NonNullable<Listener['event']>>[0] | undefined
}

/** A failure as a client reports it: a failed `assert!` is the contract's own refusal, and all else is the chain's. */
export function toClientFailure({ kind, message, errorCode, contractId }: FailureCause): ClientFailure {
  if (errorCode === undefined) return { kind: 'halt', reason: kind, message }
  const raiser = contractId && { address: formatAddress({ kind: 'p2c', contractId: fromHex(contractId) }) }
  return { kind: 'revert', error: BigInt(errorCode), ...raiser }
}

export function toMovement({ token, from, to, amount }: Transfer): Parameters<NonNullable<Listener['movement']>>[0] {
  return {
    asset: token === ALPH_ID ? 'ALPH' : token,
    from: from && formatAddress(from),
    to: to && formatAddress(to),
    amount,
  }
}

/** The text of a Debug event, and nothing for any other. */
export function debugMessageOf({ index, fields: [text] }: ContractEvent): string | undefined {
  return index === DEBUG_MESSAGE && text?.type === 'ByteVec' ? new TextDecoder().decode(text.value) : undefined
}

/** Reports one run to a listener of core's tracer. A branch's arm is 0 when its condition holds. */
export function inspectorFor(listener: Listener, describer: Describer): Inspector {
  const open: (DescribedCall | undefined)[] = []
  return {
    enter(place, args, gas) {
      const call = describer.call(place, args)
      open.push(call)
      if (call) listener.enter?.(call.frame, { gas })
    },
    exit(result, gas) {
      const call = open.pop()
      if (!call) return
      listener.exit?.(
        'returns' in result
          ? { value: call.decodeReturns(result.returns) }
          : { failure: toClientFailure(result.failure) },
        { gas },
      )
    },
    step(instruction, gas) {
      const span = open.at(-1)?.spanAt(instruction)
      if (span) listener.step?.(span, gas)
    },
    branch(instruction, condition) {
      const span = open.at(-1)?.spanAt(instruction)
      if (span) listener.branch?.(span, condition ? 0 : 1)
    },
    event(event) {
      const text = debugMessageOf(event)
      if (text !== undefined) return listener.debug?.(text)
      const described = describer.event(event)
      if (described) listener.event?.(described)
    },
    transfer: (transfer) => listener.movement?.(toMovement(transfer)),
  }
}

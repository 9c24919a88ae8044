import type { Failure as ClientFailure } from '@quoin/core/adapter'
import type { Frame, Listener, Span } from '@quoin/core/engine'
import { formatAddress, type Value } from '@quoin/serialization/ralph/internal'
import { assetName, contractAddressOf } from '../client/addresses.js'
import { debugMessagesOf } from '../client/events.js'
import type { FailureCause } from './failures.js'
import type { Inspector } from './inspector.js'
import type { ContractEvent, Place, Transfer } from './outcome.js'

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
  /** Asked only about the events that contracts declare. */
  event(event: ContractEvent): Parameters<NonNullable<Listener['event']>>[0] | undefined
}

/** A failure as a client reports it: a failed `assert!` is the contract's own refusal, and all else is the chain's. */
export function toClientFailure({ kind, message, errorCode, contractId }: FailureCause): ClientFailure {
  if (errorCode === undefined) return { kind: 'halt', reason: kind, message }
  const raiser = contractId && { address: contractAddressOf(contractId) }
  return { kind: 'revert', error: BigInt(errorCode), ...raiser }
}

export function toMovement({ token, from, to, amount }: Transfer): Parameters<NonNullable<Listener['movement']>>[0] {
  return {
    asset: assetName(token),
    from: from && formatAddress(from),
    to: to && formatAddress(to),
    amount,
  }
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
      for (const text of debugMessagesOf([event])) listener.debug?.(text)
      const described = event.index >= 0 && describer.event(event)
      if (described) listener.event?.(described)
    },
    transfer: (transfer) => listener.movement?.(toMovement(transfer)),
  }
}

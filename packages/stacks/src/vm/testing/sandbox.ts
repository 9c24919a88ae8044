import { type Listener, Source } from '@quoin/core/engine'
import { type Epoch, formatValue, LATEST_EPOCH, parseValue } from '@quoin/serialization/clarity/internal'
import { type ClarityVersion, defaultVersion } from '../../language/versions.js'
import { Chainstate } from '../../ledger/chainstate.js'
import type { Execution } from '../machine.js'

export const ALICE = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM'
export const BOB = 'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5'

/** The result as Clarity text, or the reason for a halt. */
export function outcomeOf(execution: Execution): string {
  return execution.status === 'halt' ? execution.halt.reason : formatValue(execution.value)
}

/** A chain on which Alice has 1,000 micro-STX, and sends everything, each in a block of its own. */
export function createSandbox(epoch: Epoch = LATEST_EPOCH) {
  const chain = new Chainstate({ epoch })
  chain.accounts.mint(ALICE, 1000n)
  let snippets = 0

  function context(listener?: Listener) {
    chain.openBlock()
    return { ...chain.context(ALICE), listener }
  }

  function publish(name: string, text: string, version = defaultVersion(chain.epoch), listener?: Listener): Execution {
    const publication = { id: `${ALICE}.${name}`, source: new Source(name, text), version, epoch: chain.epoch }
    return chain.publish(publication, context(listener))
  }

  return {
    chain,
    publish,
    /** Throws unless it succeeds. */
    deploy(name: string, text: string, version?: ClarityVersion): void {
      const execution = publish(name, text, version)
      if (execution.status === 'halt') throw new Error(execution.halt.message)
    },
    call(contract: string, name: string, args: readonly string[] = [], listener?: Listener): Execution {
      const call = { contract: `${ALICE}.${contract}`, function: name, args: args.map((arg) => parseValue(arg)) }
      return chain.machine.call(call, context(listener))
    },
    /** What the last top-level expression of a new contract gives. */
    evaluate: (text: string, version?: ClarityVersion) => outcomeOf(publish(`snippet-${snippets++}`, text, version)),
  }
}

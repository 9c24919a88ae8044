import {
  boolValue,
  type ClarityValue,
  FALSE,
  NONE,
  principalValue,
  someValue,
  TRUE,
  uintValue,
} from '@quoin/serialization/clarity/internal'
import type { Compiler } from './compiler.js'
import { halt } from './halts.js'
import type { ChainView } from './host.js'
import type { Code } from './run.js'

type Keyword = (compiler: Compiler) => Code

function constant(value: ClarityValue): Keyword {
  return () => () => value
}

/** A figure about the chain, which costs as much as reading a one-byte variable. */
function figure(read: (view: ChainView) => bigint | number): Keyword {
  return ({ prices: { fetchVar } }) =>
    (run) => {
      run.meter.pay(fetchVar, 1)
      return uintValue(BigInt(read(run.host.view)))
    }
}

export const KEYWORDS: Readonly<Record<string, Keyword>> = {
  true: constant(TRUE),
  false: constant(FALSE),
  none: constant(NONE),
  'tx-sender': () => (run) => run.txSender,
  'contract-caller': () => (run) => run.caller,
  'tx-sponsor?': () => (run) => (run.sponsor === undefined ? NONE : someValue(principalValue(run.sponsor))),
  'current-contract':
    ({ contract }) =>
    () =>
      contract.principal,
  // True only in the node's own unit tests.
  'is-in-regtest': constant(FALSE),
  'is-in-mainnet': () => (run) => boolValue(run.host.mainnet),
  'chain-id': () => (run) => uintValue(BigInt(run.host.chainId)),
  // Since epoch 3.0 the old keyword counts tenures, which keep the pace that its users assumed.
  'block-height': figure((view) => view.tenureHeight),
  'stacks-block-height': figure((view) => view.height),
  'tenure-height': figure((view) => view.tenureHeight),
  'burn-block-height': figure((view) => view.burnHeight),
  'stx-liquid-supply': figure((view) => view.liquidSupply),
  'stacks-block-time': figure(
    (view) => view.time ?? halt('BlockTimeNotAvailable', 'a block from before epoch 3.3 has no stacks-block-time'),
  ),
}

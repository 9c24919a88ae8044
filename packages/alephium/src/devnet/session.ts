import type { AbiFunction, Failure } from '@quoin/core/adapter'
import type { Tracer } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { contractIdOf } from '../client/addresses.js'
import { nativeOf, noSuchFunction, widthOf } from '../client/convert.js'
import type { BlockFlow } from '../ledger/index.js'
import {
  type ContractState,
  type Halted,
  type Inspector,
  inspectorFor,
  methodWithSelector,
  type Success,
  toClientFailure,
} from '../vm/index.js'
import type { Catalog, NamedScript } from './catalog.js'

/** What the parts of one devnet share. */
export interface Session {
  readonly flow: BlockFlow
  readonly catalog: Catalog
  readonly tracer: Tracer
}

export function inspectorOf({ tracer: { listener }, catalog }: Session, root?: NamedScript): Inspector | undefined {
  return listener && inspectorFor(listener, catalog.describer(root))
}

export function contractAt({ flow }: Session, address: string): ContractState {
  const contract = flow.contracts.get(contractIdOf(address))
  if (contract) return contract
  throw new QuoinError('CONTRACT_NOT_FOUND', `There is no contract at ${address}`, { address })
}

export function methodIndexOf({ code }: ContractState, fn: AbiFunction): number {
  const { index, selector } = nativeOf(fn)
  const found = selector === undefined ? index : methodWithSelector(code.methods, selector)
  if (code.methods[found]?.argsLength === fn.inputs.reduce((sum, { type }) => sum + widthOf(type), 0)) return found
  throw noSuchFunction(fn)
}

/** With the code that raised it, by which a client names a callee's error. */
export function failureOf({ catalog }: Session, { failure }: Halted): Failure {
  const described = toClientFailure(failure)
  const code = failure.stack[0]?.code
  return described.kind === 'revert' && code && 'original' in code
    ? { ...described, codeId: catalog.codeIdOf(code) }
    : described
}

export function codeIdsOf({ catalog }: Session, { events }: Success): Map<string, string> {
  const codeIds = new Map<string, string>()
  for (const { contractId, code } of events) if (code) codeIds.set(contractId, catalog.codeIdOf(code))
  return codeIds
}

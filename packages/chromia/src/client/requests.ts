import type { AbiFunction, Invocation, Options, Signer, TransactionRequest } from '@quoin/core/adapter'
import { fromHex, QuoinError, unsupported } from '@quoin/serialization'
import type { Gtv } from '@quoin/serialization/gtv'
import { publicKeyOf } from './addresses.js'
import { noAssets } from './dialect.js'
import type { Body } from './transaction.js'
import { toWire } from './values.js'

/** A function's `native` is its mount name, where that is not its name. */
export const mountOf = ({ name, native }: AbiFunction): string => (typeof native === 'string' ? native : name)

export function queryArguments({ fn, args }: Invocation): Map<string, Gtv> {
  if (fn.access !== 'read') throw unsupported(`Reading the operation ${fn.name}`, 'only a query can be read')
  return new Map(fn.inputs.map(({ name, type }, index) => [name, toWire(type, args[index])]))
}

export function refuseEarlierBlock({ at }: Options): void {
  if (at !== undefined) throw unsupported('Reading at an earlier block on Chromia')
}

function callsOf(request: TransactionRequest): readonly Invocation[] {
  if (request.kind === 'call') return [request.call]
  if (request.kind === 'batch') return request.calls
  if (request.kind === 'transfer') throw noAssets()
  if (request.kind === 'script') throw unsupported('A script on Chromia')
  throw unsupported('Deploying to a Chromia network', 'use chr deployment, or deploy on a Quoin devnet')
}

/** Those who sign besides `from`, each once. */
export function cosignersOf(from: string, request: TransactionRequest): Signer[] {
  const others = request.kind === 'batch' ? request.cosigners.filter(({ address }) => address !== from) : []
  return [...new Map(others.map((signer) => [signer.address, signer])).values()]
}

/** Chromia has no nonces, so a last `nop` with a `salt` tells equal transactions apart. */
export function bodyOf(from: string, request: TransactionRequest, salt: Gtv): Body {
  const calls = callsOf(request)
  const [address = '', other] = new Set(calls.map((call) => call.address))
  if (other !== undefined) {
    throw new QuoinError('INVALID_ARGUMENT', `A transaction goes to one blockchain, not to ${address} and ${other}`, {
      path: 'calls',
    })
  }
  const operations = calls.map(({ fn, args }) => ({
    name: mountOf(fn),
    args: fn.inputs.map(({ type }, index) => toWire(type, args[index])),
  }))
  return {
    blockchainRid: fromHex(address),
    operations: [...operations, { name: 'nop', args: [salt] }],
    signers: [from, ...cosignersOf(from, request).map((signer) => signer.address)].map(publicKeyOf),
  }
}

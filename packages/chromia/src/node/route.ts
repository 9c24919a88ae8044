import { QuoinError, quote } from '@quoin/serialization'
import { isRid, parseAddress } from '../client/addresses.js'
import type { Blockchain } from '../ledger/blockchain.js'
import type { Network } from '../ledger/network.js'

export interface Exchange {
  readonly network: Network
  /** Why each transaction that failed lately did, by its RID. */
  readonly rejections: Map<string, string>
  readonly body: Uint8Array
  readonly isJson: boolean
  readonly search: URLSearchParams
}

/** By method and path. Each `*` is passed as an argument. A result that is no `Response` is sent as JSON. */
export type Routes = Readonly<Record<string, (exchange: Exchange, ...parts: string[]) => unknown>>

/** Any other `QuoinError` is a 400. */
export function reject(status: number, message: string): never {
  throw new QuoinError('HTTP_ERROR', message, { status })
}

export function jsonOf({ body }: Exchange): Readonly<Record<string, unknown>> {
  try {
    return Object(JSON.parse(new TextDecoder().decode(body)))
  } catch {
    return reject(400, 'The body is not JSON')
  }
}

export const ridIn = (text: string): string =>
  isRid(text) ? parseAddress(text, true) : reject(400, `${quote(text)} is not a RID`)

/** A path names a blockchain by its RID, or by its number as `iid_0`. */
export function blockchainAt({ network }: Exchange, name: string): Blockchain {
  const [, number] = /^iid_(\d+)$/.exec(name) ?? []
  const found = number === undefined ? network.find(ridIn(name)) : network.blockchains[Number(number)]
  return found ?? reject(404, `Can't find blockchain ${name}: deploy it first`)
}

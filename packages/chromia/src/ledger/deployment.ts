import { sha256 } from '@noble/hashes/sha2.js'
import { isRecord, type Json } from '@quoin/core/adapter'
import { QuoinError } from '@quoin/serialization'
import { type Gtv, merkleHash, toUtf8 } from '@quoin/serialization/gtv'
import { toId } from '../client/addresses.js'

/** What starts a blockchain on a devnet. */
export interface Deployment {
  readonly name: string
  readonly code: Json
  /** A dict of dicts: the module arguments that take the place of the code's own. */
  readonly moduleArgs: Gtv
  /** Tells two blockchains of one code apart. */
  readonly salt: Gtv
}

/** The deploy option `moduleArgs`, as GTV. */
export function moduleArgsOf(option: unknown = {}): Gtv {
  const dictOf = <Item>(value: unknown, convert: (item: unknown) => Item): Map<string, Item> => {
    if (isRecord(value) && !(value instanceof Map))
      return new Map(Object.entries(value).map(([key, item]) => [key, convert(item)]))
    throw new QuoinError('INVALID_OPTION', 'moduleArgs is { module: { attribute: value } }', { option: 'moduleArgs' })
  }
  // Hashing the deployment refuses what is no GTV.
  return dictOf(option, (attributes) => dictOf(attributes, (value) => value as Gtv))
}

const digests = new WeakMap<object, Uint8Array>()

/** As on a node, a blockchain's RID is a hash of what it starts from. */
export function ridOf({ code, moduleArgs, salt }: Deployment): string {
  const digest = digests.get(Object(code)) ?? sha256(toUtf8(JSON.stringify(code)))
  digests.set(Object(code), digest)
  return toId(merkleHash([digest, moduleArgs, salt], 2))
}

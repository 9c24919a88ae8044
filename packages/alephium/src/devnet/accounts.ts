import { secp256k1 } from '@noble/curves/secp256k1.js'
import { formatAddress, groupOf, hash } from '@quoin/serialization/ralph/internal'
import { ONE_ALPH } from '../client/amounts.js'
import { ownerOfKey } from '../client/transaction/owners.js'
import type { Owner } from '../client/transaction/types.js'

export const INITIAL_BALANCE = 10_000n * ONE_ALPH

export interface Account {
  readonly address: string
  readonly owner: Owner
  /** Anyone can derive it from the name, so it is for devnets only. */
  readonly privateKey: Uint8Array
}

const accounts = new Map<string, Account>()

/** The account that a name stands for: its first key in group 0, so that all named accounts reach the same contracts. */
export function namedAccount(name: string): Account {
  const { Point } = secp256k1
  let account = accounts.get(name)
  for (let attempt = 0; !account; attempt++) {
    const privateKey = hash(new TextEncoder().encode(`quoin/alephium/${attempt}/${name}`))
    // The key is no secret, and a copy of the base point is multiplied without first building its tables.
    const point = Point.fromAffine(Point.BASE.toAffine()).multiplyUnsafe(Point.Fn.fromBytes(privateKey))
    const owner = ownerOfKey(point.toBytes(true))
    if (groupOf(owner.lockupScript) === 0) account = { address: formatAddress(owner.lockupScript), owner, privateKey }
  }
  accounts.set(name, account)
  return account
}

export const signAs = ({ privateKey }: Account, txId: Uint8Array): Uint8Array =>
  secp256k1.sign(txId, privateKey, { prehash: false })

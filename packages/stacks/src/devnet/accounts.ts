import { secp256k1 } from '@noble/curves/secp256k1.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { addressOf, singleSpender } from '../client/transaction/spender.js'
import type { Network } from '../client/transaction/types.js'
import { DEFAULT_DEPLOYER } from '../project/unit.js'

/** What each account starts with, in micro-STX: as much as Clarinet gives. */
export const INITIAL_BALANCE = 100_000_000_000_000n

/** The accounts of the Devnet.toml that `clarinet new` writes: the deployer, eight wallets and the faucet. */
export const CLARINET_ACCOUNTS: readonly string[] = [
  DEFAULT_DEPLOYER,
  'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5',
  'ST2CY5V39NHDPWSXMW9QDT3HC3GD6Q6XX4CFRK9AG',
  'ST2JHG361ZXG51QTKY2NQCVBPPRRE2KZB1HR05NNC',
  'ST2NEB84ASENDXKYGJPQW86YXQCEFEX2ZQPG87ND',
  'ST2REHHS5J3CERCRBEPMGH7921Q6PYKAADT7JP2VB',
  'ST3AM1A56AK2C1XAFJ4115ZSV26EB49BVQ10MGCS0',
  'ST3PF13W7Z0RRM42A8VZRVFQ75SV1K26RXEP8YGKJ',
  'ST3NBRSFKX28FQ2ZJ1MAKX58HKHSDGNV5N7R21XCP',
  'STNHKEPYEPJ8ET55ZZ0M5A34J0R3N5FM2CMMMAZ6',
]

const secretOf = (name: string) => sha256(new TextEncoder().encode(`quoin/stacks/${name}`))

/** The private key that a name stands for. Anyone can derive it, so it is for devnets only. */
export function namedKey(name: string): Uint8Array {
  return Uint8Array.of(...secretOf(name), 1)
}

const publicKeys = new Map<string, Uint8Array>()

export function namedAddress(name: string, network: Network): string {
  const { Point } = secp256k1
  // The key is no secret, and a copy of the base point is multiplied without first building its 30 ms of tables.
  const publicKey =
    publicKeys.get(name) ??
    Point.fromAffine(Point.BASE.toAffine())
      .multiplyUnsafe(Point.Fn.fromBytes(secretOf(name)))
      .toBytes(true)
  publicKeys.set(name, publicKey)
  return addressOf(singleSpender(publicKey), network)
}

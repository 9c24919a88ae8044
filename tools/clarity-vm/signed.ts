// Arguments that pass a cryptographic check, which random bytes never would, and near misses of them.
import { ed25519 } from '@noble/curves/ed25519.js'
import { p256 } from '@noble/curves/nist.js'
import { secp256k1 } from '@noble/curves/secp256k1.js'
import { numberToBytesBE } from '@noble/curves/utils.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { concatBytes, toHex } from '@quoin/serialization'
import type { Dice } from '../dice.js'

const SECRET = new Uint8Array(32).fill(7)

/** As literals, now and then with one bit flipped or the last byte lost. */
export function damaged(dice: Dice, ...parts: Uint8Array[]): string {
  const literals = parts.map((part) => {
    const bytes = part.slice(0, dice.chance(4) ? -1 : undefined)
    const at = dice.below(bytes.length)
    if (dice.chance(12)) bytes[at] = (bytes[at] ?? 0) ^ (1 << dice.below(8))
    return `0x${toHex(bytes)}`
  })
  return literals.join(' ')
}

export const compressedKey = (): Uint8Array => secp256k1.getPublicKey(SECRET)

/** The same signature with its other `s`, which only some verifiers accept. */
function malleated(dice: Dice, signature: Uint8Array, order: bigint): Uint8Array {
  if (dice.chance(80)) return signature
  return concatBytes([signature.slice(0, 32), numberToBytesBE(order - BigInt(`0x${toHex(signature.slice(32))}`), 32)])
}

/** A digest, a signature with its recovery id last, and the key. */
export function secp256k1Parts(dice: Dice, use: 'recover' | 'verify'): [Uint8Array, Uint8Array, Uint8Array] {
  const digest = dice.bytes(32)
  const signature = secp256k1.sign(digest, SECRET, { prehash: false })
  const other = malleated(dice, signature, secp256k1.Point.Fn.ORDER)
  // The peer's curve library verifies a high `s`, which the node's refuses.
  const compact = use === 'verify' ? signature : other
  return [digest, concatBytes([compact, Uint8Array.of(dice.pick([0, 0, 1, 1, 2, 4]))]), compressedKey()]
}

export function secp256r1Parts(dice: Dice): Uint8Array[] {
  const digest = dice.bytes(32)
  const signature = p256.sign(digest, SECRET, { prehash: dice.chance(50) })
  return [digest, malleated(dice, signature, p256.Point.Fn.ORDER), p256.getPublicKey(SECRET)]
}

export function ed25519Parts(dice: Dice): Uint8Array[] {
  const message = dice.bytes(2 + dice.below(40))
  return [message, ed25519.sign(message, SECRET), ed25519.getPublicKey(SECRET)]
}

export function merkleArguments(dice: Dice): string {
  const [count, leaf] = [1 + dice.below(9), dice.bytes(32)]
  const index = dice.below(count)
  const path: Uint8Array[] = []
  let node = leaf
  for (let at = index, width = count; width > 1; at >>= 1, width = (width + 1) >> 1) {
    const sibling = (at | 1) >= width || dice.chance(5) ? node : dice.bytes(32)
    path.push(sibling)
    node = sha256(sha256(concatBytes(at & 1 ? [sibling, node] : [node, sibling])))
  }
  const claimed = dice.chance(80) ? count : dice.below(10)
  return `${damaged(dice, leaf, node)} u${index} u${claimed} (list ${damaged(dice, ...path)})`
}

export function bitcoinTransaction(dice: Dice): Uint8Array {
  const list = (items: Uint8Array[]) => concatBytes([Uint8Array.of(items.length), ...items])
  const script = () => list(dice.times(dice.below(4), () => dice.bytes(1)))
  const inputs = dice.times(dice.below(3), () => concatBytes([dice.bytes(36), script(), dice.bytes(4)]))
  const outputs = dice.times(dice.below(4), () => concatBytes([dice.bytes(8), script()]))
  const body = [list(inputs), list(outputs)]
  const witnesses = inputs.map(() => list(dice.times(dice.below(3), script)))
  return concatBytes([
    dice.bytes(4),
    ...(dice.chance(50) ? [Uint8Array.of(0, 1), ...body, ...witnesses] : body),
    dice.bytes(4),
  ])
}

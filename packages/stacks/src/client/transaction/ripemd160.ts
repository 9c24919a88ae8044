// RIPEMD-160 of one SHA-256 digest, which is all that an address needs. The library's version is unrolled for speed
// and would be a tenth of a signing dApp's bundle. Only public keys pass through here.

const INITIAL = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0] as const
/** How the order of the words changes from one round to the next. */
const PERMUTATION = '74d1a6f3c0952eb8'
/** For each round, the rotation that goes with each word. */
const ROTATIONS = ['befc5879bdef6798', 'cdbf6997cfbd7877', 'dfeb7768dedc5569', 'ebce8655fcfe9986', 'fcdd9586ebcb8655']
const LEFT = [0, 0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xa953fd4e]
const RIGHT = [0x50a28be6, 0x5c4dd124, 0x6d703ef3, 0x7a6d76e9, 0]

type State = readonly [number, number, number, number, number]

const digit = (table: string | undefined, index: number) => Number.parseInt(table?.[index] ?? '', 16)
const rotate = (word: number, by: number) => (word << by) | (word >>> (32 - by))

function mix(kind: number, x: number, y: number, z: number): number {
  return [x ^ y ^ z, (x & y) | (~x & z), (x | ~y) ^ z, (x & z) | (y & ~z), x ^ (y | ~z)][kind] ?? 0
}

function runLine(block: DataView, right: boolean): State {
  let [a, b, c, d, e]: State = INITIAL
  let order = Array.from({ length: 16 }, (_, step) => (right ? (9 * step + 5) % 16 : step))
  for (const [round, constant] of (right ? RIGHT : LEFT).entries()) {
    for (const word of order) {
      const sum = a + mix(right ? 4 - round : round, b, c, d) + block.getInt32(4 * word, true) + constant
      ;[a, b, c, d, e] = [e, (rotate(sum | 0, digit(ROTATIONS[round], word)) + e) | 0, b, rotate(c, 10), d]
    }
    order = order.map((word) => digit(PERMUTATION, word))
  }
  return [a, b, c, d, e]
}

/** `message` has fewer than 56 bytes, so that it fits one block with its padding. */
export function ripemd160(message: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(64)
  bytes.set([...message, 0x80])
  const block = new DataView(bytes.buffer)
  block.setUint32(56, message.length * 8, true)
  const [left, right] = [runLine(block, false), runLine(block, true)]
  const after = (state: State, index: number) => state[index % 5] ?? 0
  for (let index = 0; index < 5; index++) {
    block.setUint32(4 * index, after(INITIAL, index + 1) + after(left, index + 2) + after(right, index + 3), true)
  }
  return bytes.slice(0, 20)
}

// SHA-256 for messages of one block, which is all that an address needs. A general implementation would be a sixth of
// a reading dApp's bundle, and most of the time that decoding a principal takes. Nothing secret passes through here.

/** The first 32 bits after the point of a root of each of the first primes, as FIPS 180-4 defines the constants. */
function rootsOfPrimes(count: number, root: (prime: number) => number): Int32Array {
  const primes: number[] = []
  for (let candidate = 2; primes.length < count; candidate++)
    if (primes.every((prime) => candidate % prime)) primes.push(candidate)
  return Int32Array.from(primes, (prime) => (root(prime) % 1) * 2 ** 32)
}

const INITIAL = /* @__PURE__ */ rootsOfPrimes(8, Math.sqrt)
const ROUNDS = /* @__PURE__ */ rootsOfPrimes(64, Math.cbrt)
const words = /* @__PURE__ */ new Int32Array(64)

function at(array: Int32Array, index: number): number {
  return array[index] ?? 0
}

function rotate(word: number, by: number): number {
  return (word >>> by) | (word << (32 - by))
}

/** Hashes the padded block in the first 16 `words`, and leaves the digest in the first 8. */
function hashBlock(): void {
  for (let index = 16; index < 64; index++) {
    const early = at(words, index - 15)
    const late = at(words, index - 2)
    const mixed =
      ((rotate(early, 7) ^ rotate(early, 18) ^ (early >>> 3)) + (rotate(late, 17) ^ rotate(late, 19) ^ (late >>> 10))) |
      0
    words[index] = mixed + at(words, index - 16) + at(words, index - 7)
  }
  let a = at(INITIAL, 0)
  let b = at(INITIAL, 1)
  let c = at(INITIAL, 2)
  let d = at(INITIAL, 3)
  let e = at(INITIAL, 4)
  let f = at(INITIAL, 5)
  let g = at(INITIAL, 6)
  let h = at(INITIAL, 7)
  for (let index = 0; index < 64; index++) {
    const first =
      (h +
        (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) +
        ((e & f) ^ (~e & g)) +
        at(ROUNDS, index) +
        at(words, index)) |
      0
    const second = ((rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c))) | 0
    h = g
    g = f
    f = e
    e = (d + first) | 0
    d = c
    c = b
    b = a
    a = (first + second) | 0
  }
  const state = [a, b, c, d, e, f, g, h]
  for (let index = 0; index < 8; index++) words[index] = (state[index] ?? 0) + at(INITIAL, index)
}

/** Ends a message of `length` bytes: a set bit, and the length in bits. */
function pad(length: number): void {
  words[length >> 2] = at(words, length >> 2) | (0x80 << (24 - 8 * (length & 3)))
  words[15] = length * 8
}

/** The first four bytes of the double SHA-256 of an address's version and hash, as one number. */
export function checksum(version: number, hash: Uint8Array): number {
  words.fill(0, 0, 16)
  words[0] = version << 24
  for (let place = 1; place <= hash.length; place++) {
    words[place >> 2] = at(words, place >> 2) | ((hash[place - 1] ?? 0) << (24 - 8 * (place & 3)))
  }
  pad(1 + hash.length)
  hashBlock()
  words.fill(0, 8, 16)
  pad(32)
  hashBlock()
  return at(words, 0)
}

// Bech32, of BIP 173. The library's general codecs would be an eighth of a reading dApp's bundle.

const ALPHABET = 'qpzry9x8gf2tvdw0s3jn54khce6mua7l'
const GENERATOR = [0x3b6a57b2, 0x26508e6d, 0x1ea119fa, 0x3d4233dd, 0x2a1462b3]
const CHECKSUM_WORDS = 6

/** The same bits in groups of another width. The last group is filled with zeros. */
function regroup(groups: Iterable<number>, from: number, to: number): number[] {
  const regrouped: number[] = []
  let carry = 0
  let bits = 0
  for (const group of groups) {
    carry = (carry << from) | group
    for (bits += from; bits >= to; bits -= to) regrouped.push((carry >> (bits - to)) & (2 ** to - 1))
  }
  if (bits > 0) regrouped.push((carry << (to - bits)) & (2 ** to - 1))
  return regrouped
}

/** What follows the separator: the bytes and a checksum, which also covers `prefix`. */
export function toBech32(prefix: string, bytes: Uint8Array): string {
  const words = regroup(bytes, 8, 5)
  const codes = Array.from(prefix, (letter) => letter.charCodeAt(0))
  const covered = [...codes.map((code) => code >> 5), 0, ...codes.map((code) => code & 31), ...words]
  let check = 1
  for (const word of [...covered, ...new Array<number>(CHECKSUM_WORDS).fill(0)]) {
    const top = check >> 25
    check = GENERATOR.reduce(
      (sum, term, bit) => ((top >> bit) & 1 ? sum ^ term : sum),
      ((check & 0x1ffffff) << 5) ^ word,
    )
  }
  return [...words, ...regroup([check ^ 1], 5 * CHECKSUM_WORDS, 5)].map((word) => ALPHABET[word]).join('')
}

/** The reverse of `toBech32`, or `undefined` for a wrong character, padding or checksum. */
export function fromBech32(prefix: string, text: string): Uint8Array | undefined {
  const words = Array.from(text.slice(0, -CHECKSUM_WORDS), (letter) => ALPHABET.indexOf(letter))
  const bytes = Uint8Array.from(regroup(words, 5, 8).slice(0, (words.length * 5) >> 3))
  return toBech32(prefix, bytes) === text ? bytes : undefined
}

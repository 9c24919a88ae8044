import { fromHex, toHex } from './hex.js'

// Written here because libraries cap the length below that of a large multisig address of Alephium, which a contract can make up.

const ALPHABET = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz'

/** Nine digits fit a safe integer. More are split in halves, which keeps long inputs from taking quadratic time. */
function digitsOf(value: bigint, count: number): string {
  if (count > 9) {
    const half = count >> 1
    const unit = 58n ** BigInt(half)
    return digitsOf(value / unit, count - half) + digitsOf(value % unit, half)
  }
  let text = ''
  for (let rest = Number(value); text.length < count; rest = (rest - (rest % 58)) / 58)
    text = ALPHABET[rest % 58] + text
  return text
}

export function toBase58(bytes: Uint8Array): string {
  let zeros = 0
  while (bytes[zeros] === 0) zeros++
  const digits = digitsOf(BigInt(`0x0${toHex(bytes)}`), Math.ceil(bytes.length * 1.366))
  return '1'.repeat(zeros) + digits.replace(/^1+/, '')
}

/** The text must consist of base58 digits. */
export function fromBase58(text: string): Uint8Array {
  const digits = text.replace(/^1+/, '')
  let value = 0n
  for (const digit of digits) value = value * 58n + BigInt(ALPHABET.indexOf(digit))
  const hex = digits && value.toString(16)
  return fromHex('0'.repeat(2 * (text.length - digits.length) + (hex.length % 2)) + hex)
}

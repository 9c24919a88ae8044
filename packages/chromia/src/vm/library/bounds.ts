import { checkSize, fail } from '../values.js'

interface Sized {
  readonly length: number
}

export function checkIndex({ length }: Sized, index: bigint): number {
  return index >= 0n && index < length ? Number(index) : fail(`Index out of bounds: ${index} (length ${length})`)
}

export function checkRange({ length }: Sized, start: bigint, end = BigInt(length)): [start: number, end: number] {
  if (start < 0n || end < start || end > length)
    fail(`Invalid range: start = ${start}, end = ${end} (length ${length})`)
  return [Number(start), Number(end)]
}

export function checkRepeat({ length }: Sized, count: bigint): number {
  if (count < 0n) fail(`Negative count: ${count}`)
  if (count >= 2n ** 31n) fail(`Count out of range: ${count}`)
  checkSize(BigInt(length) * count)
  return Number(count)
}

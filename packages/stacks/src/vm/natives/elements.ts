// Buffers, strings and lists, seen alike as sequences of elements.
import { concatBytes } from '@quoin/serialization'
import {
  asciiType,
  asciiValue,
  bufferType,
  bufferValue,
  type ClarityType,
  type ClarityValue,
  type ListValue,
  type SequenceValue,
  utf8Type,
  utf8Value,
} from '@quoin/serialization/clarity/internal'
import { wrongType } from '../halts.js'
import { bytesOf, nth } from '../operands.js'

/** A sequence whose elements are sequences of its own kind, of length one. */
export type Flat = Exclude<SequenceValue, ListValue>

export function lengthOf(sequence: SequenceValue): number {
  return sequence.kind === 'utf8' ? sequence.type.length : sequence.value.length
}

const UNIT_TYPES = { buffer: bufferType, ascii: asciiType, utf8: utf8Type }

export function elementType(sequence: SequenceValue): ClarityType {
  return sequence.kind === 'list' ? sequence.type.item : UNIT_TYPES[sequence.kind](1)
}

export function sliceFlat(sequence: Flat, start: number, end: number): Flat {
  if (sequence.kind === 'buffer') return bufferValue(sequence.value.slice(start, end))
  if (sequence.kind === 'ascii') return asciiValue(sequence.value.slice(start, end))
  const { value: text, type } = sequence
  return utf8Value(text.length === type.length ? text.slice(start, end) : [...text].slice(start, end).join(''))
}

/** Joins `parts`, which must be of the same kind as `sample`. */
export function joinFlat(sample: Flat, parts: readonly ClarityValue[]): Flat {
  if (sample.kind === 'buffer') return bufferValue(concatBytes(parts.map((part) => bytesOf(part))))
  let text = ''
  for (const part of parts) text += part.kind === sample.kind ? part.value : wrongType(sample.type, part)
  return sample.kind === 'ascii' ? asciiValue(text) : utf8Value(text)
}

let singleBytes: readonly ClarityValue[] | undefined

function byteValue(byte: number): ClarityValue {
  singleBytes ??= Array.from({ length: 256 }, (_, each) => bufferValue(Uint8Array.of(each)))
  return nth(singleBytes, byte)
}

export function elementsOf(sequence: SequenceValue): readonly ClarityValue[] {
  if (sequence.kind === 'list') return sequence.value
  if (sequence.kind === 'buffer') return Array.from(sequence.value, byteValue)
  return Array.from(sequence.value, (text) => (sequence.kind === 'ascii' ? asciiValue(text) : utf8Value(text, 1)))
}

export function elementAt(sequence: SequenceValue, index: number): ClarityValue {
  if (sequence.kind === 'list') return nth(sequence.value, index)
  return sequence.kind === 'buffer' ? byteValue(sequence.value[index] ?? 0) : sliceFlat(sequence, index, index + 1)
}

/** The first place of an element, or -1. Only a sequence of length one is an element. */
export function indexInFlat(sequence: Flat, element: ClarityValue): number {
  if (element.kind !== sequence.kind) return wrongType(elementType(sequence), element)
  if (lengthOf(element) !== 1) return -1
  if (sequence.kind === 'buffer') return sequence.value.indexOf(bytesOf(element)[0] ?? -1)
  const text = String(element.value)
  return sequence.kind === 'ascii' ? sequence.value.indexOf(text) : [...sequence.value].indexOf(text)
}

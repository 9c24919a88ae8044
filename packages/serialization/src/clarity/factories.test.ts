import fc from 'fast-check'
import { expect, it } from 'vitest'
import { fromHex } from '../hex.js'
import { type BareValue, decodeBareValue, decodeValue, encodeValue } from './internal.js'
import { typedPairs } from './testing/arbitraries.js'

function contentOf(value: BareValue): unknown {
  if (value.kind === 'tuple') return [value.type.names, value.value.map(contentOf)]
  if (value.kind === 'list') return value.value.map(contentOf)
  const wraps = value.kind === 'some' || value.kind === 'ok' || value.kind === 'err'
  return [value.kind, wraps ? contentOf(value.value) : value.value]
}

function outcomeOf(decode: (bytes: Uint8Array) => BareValue, bytes: Uint8Array): unknown {
  try {
    return contentOf(decode(bytes))
  } catch (error) {
    return String(error)
  }
}

it('reads and refuses the same bytes with types as without, apart from lists of mixed items', () => {
  const damages = fc.array(fc.tuple(fc.nat(), fc.nat(15)), { maxLength: 2 })
  fc.assert(
    fc.property(typedPairs, damages, ({ ours }, changes) => {
      const bytes = encodeValue(ours)
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte
      const typed = outcomeOf(decodeValue, bytes)
      fc.pre(typeof typed !== 'string' || !typed.includes('must have one type'))
      expect(outcomeOf(decodeBareValue, bytes)).toEqual(typed)
    }),
    { numRuns: 500 },
  )
})

it.each([
  ['0c00000000', 'at least one field'],
  ['0c00000002016103016104', 'two fields named "a"'],
])('refuses the tuple %s without types too', (hex, problem) => {
  expect(() => decodeBareValue(fromHex(hex))).toThrow(problem)
})

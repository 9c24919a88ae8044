import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { equalBytes } from '../index.js'
import {
  asStored,
  Cl,
  type ClarityValue,
  displayValue,
  encodeValue,
  equalTypes,
  equalValues,
  formatType,
  formatValue,
  fromJson,
  MAX_INT,
  parseType,
  parseValue,
  sanitize,
  sanitizedList,
  toJson,
  valueKey,
} from './internal.js'
import { pairsOf, typedPairs, types } from './testing/arbitraries.js'

describe('a value', () => {
  it('reads back from its literal and from its JSON', () => {
    fc.assert(
      fc.property(typedPairs, ({ ours }) => {
        expect(parseValue(formatValue(ours))).toEqual(ours)
        expect(fromJson(JSON.parse(JSON.stringify(toJson(ours))))).toEqual(ours)
      }),
      { numRuns: 300 },
    )
  })

  it('equals another, and shares its key, exactly when their bytes are equal', () => {
    const twoOfAType = types.chain((type) => fc.tuple(pairsOf(type), pairsOf(type)))
    fc.assert(
      fc.property(twoOfAType, ([{ ours: a }, { ours: b }]) => {
        const same = equalBytes(encodeValue(a), encodeValue(b))
        expect([equalValues(a, b), valueKey(a) === valueKey(b)]).toEqual([same, same])
      }),
    )
    expect(valueKey(parseValue('(list "a,1:b")'))).not.toBe(valueKey(parseValue('(list "a" "b")')))
  })

  it('prints as source, and as a node does', () => {
    const value = parseValue(`(tuple (b (list 1 -2)) ;; a comment\n (a u"it's \\u{e9}\\n"))`)
    expect(formatValue(value)).toBe(`{ a: u"it's \\u{e9}\\n", b: (list 1 -2) }`)
    expect(displayValue(value)).toBe(`(tuple (a u"it\\'s \\u{c3a9}\\n") (b (1 -2)))`)
  })

  it.each<[() => unknown, RegExp]>([
    [() => Cl.uint(-1), /outside the range/],
    [() => Cl.int(MAX_INT + 1n), /outside the range/],
    [() => Cl.uint(2 ** 53), /not a safe integer/],
    [() => Cl.ascii('café'), /cannot hold "é" \(character 4\)/],
    [() => Cl.utf8('\ud800'), /string-utf8 cannot hold/],
    [() => Cl.tuple({ 'a b': Cl.none() }), /not a Clarity name/],
    [() => Cl.list([Cl.int(1), Cl.uint(1)]), /one type/],
    [() => parseValue('(list 1'), /expected a value at character 8, found the end/],
    [() => parseValue('(+ 1 2)'), /expected one of some, ok/],
    [() => parseValue('"open'), /never ends/],
    [() => parseValue('u"\\u{d800}"'), /not an escape/],
    [() => fromJson({ list: [{ uint: '1' }, { uint: 1 }] }), /value\[1\]: expected a decimal string/],
    [() => fromJson({ tuple: { a: { int: '01' } } }), /value\.a: expected a decimal string/],
    [() => fromJson({ int: '1', uint: '1' }), /one key/],
    [() => fromJson(JSON.parse(`${'{"some":'.repeat(500)}{"none":null}${'}'.repeat(500)}`)), /nest 32 deep/],
  ])('is refused when it is not valid: %#', (build, message) => {
    expect(build).toThrow(message)
  })
})

describe('sanitising', () => {
  const show = (value: ClarityValue | undefined) => value && formatValue(value)
  const wide = parseValue('(some { a: 1, b: 2 })')
  const narrow = parseType('(optional { a: int })')

  it('drops undeclared fields from epoch 2.4', () => {
    expect(sanitize(narrow, wide, 2.3)).toBe(wide)
    expect(show(sanitize(narrow, wide, 2.4))).toBe('(some { a: 1 })')
    expect(sanitize(parseType('(optional { c: int })'), wide)).toBeUndefined()
    expect([asStored(narrow, wide, 2.3), show(asStored(narrow, wide, 2.4))]).toEqual([undefined, '(some { a: 1 })'])
  })

  it('gives a list the fields of its first item', () => {
    const items = [parseValue('{ a: 1 }'), parseValue('{ a: 2, b: 3 }')]
    expect(show(sanitizedList(items, 2.3))).toBe('(list { a: 1 } { a: 2, b: 3 })')
    expect(show(sanitizedList(items, 2.4))).toBe('(list { a: 1 } { a: 2 })')
  })

  it('undoes the widening of a read from storage', () => {
    const stored = asStored(parseType('(list 9 (buff 5))'), parseValue('(list 0x01)'))
    expect(stored && formatType(stored.type)).toBe('(list 9 (buff 5))')
    fc.assert(
      fc.property(typedPairs, ({ type, ours }) => {
        const widened = asStored(type, ours)
        const tight = widened && sanitize(type, widened)
        return tight !== undefined && equalTypes(tight.type, ours.type)
      }),
    )
  })
})

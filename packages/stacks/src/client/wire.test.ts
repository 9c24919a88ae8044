import { type AbiType, toRecord } from '@quoin/core/adapter'
import { toHex } from '@quoin/serialization'
import { encodeAddress, encodeValue, MAX_INT, MAX_UINT, MIN_INT } from '@quoin/serialization/clarity/internal'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { fromClarity, toClarity } from './convert.js'
import { fromWire, toWire } from './wire.js'

/** A type, with its client values. */
type Typed = readonly [AbiType, fc.Arbitrary<unknown>]

const principals = fc
  .tuple(fc.nat(31), fc.uint8Array({ minLength: 20, maxLength: 20 }), fc.constantFrom('', '.a-pool'))
  .map(([version, hash, name]) => encodeAddress(version, hash) + name)

const atoms = fc.constantFrom<Typed>(
  [{ kind: 'bool' }, fc.boolean()],
  [{ kind: 'int', signed: true, bits: 128 }, fc.bigInt({ min: MIN_INT, max: MAX_INT })],
  [{ kind: 'int', signed: false, bits: 128 }, fc.bigInt({ min: 0n, max: MAX_UINT })],
  [{ kind: 'bytes' }, fc.uint8Array()],
  [{ kind: 'string', encoding: 'ascii' }, fc.string()],
  [{ kind: 'string', encoding: 'utf8' }, fc.string({ unit: 'binary' })],
  [{ kind: 'address' }, principals],
)

const optional = ([value, values]: Typed): Typed => [
  { kind: 'optional', value },
  fc.option(value.kind === 'optional' ? fc.record({ some: values }) : values),
]

const result = ([[ok, values], [error, errors]]: [Typed, Typed]): Typed => [
  { kind: 'result', ok, error },
  fc.oneof(fc.record({ ok: fc.constant(true), value: values }), fc.record({ ok: fc.constant(false), error: errors })),
]

const list = ([item, values]: Typed): Typed => [{ kind: 'list', item }, fc.array(values, { maxLength: 3 })]

function struct(members: [string, Typed][]): Typed {
  const fields = members.map(([name, [type]]) => ({ name, type }))
  const values = fc.tuple(...members.map(([, [, each]]) => each))
  return [{ kind: 'struct', fields }, values.map((each) => toRecord(fields, each))]
}

const names = fc.constantFrom('b', 'a-b', 'aB', 'Z', 'token-id', 'constructor')
const { typed } = fc.letrec<{ typed: Typed }>((tie) => ({
  typed: fc.oneof(
    { maxDepth: 4 },
    atoms,
    tie('typed').map(optional),
    fc.tuple(tie('typed'), tie('typed')).map(result),
    tie('typed').map(list),
    fc.uniqueArray(fc.tuple(names, tie('typed')), { minLength: 1, selector: ([name]) => name }).map(struct),
  ),
}))

it("writes a client value as the VM's codec does, and reads it back", () => {
  fc.assert(
    fc.property(
      typed.chain(([type, values]) => values.map((value) => ({ type, value }))),
      ({ type, value }) => {
        const hex = toWire(type, value)
        expect(hex).toBe(`0x${toHex(encodeValue(toClarity(type, value)))}`)
        expect(fromClarity(type, fromWire(hex))).toEqual(value)
      },
    ),
    { numRuns: 300 },
  )
})

it('refuses a list of mixed items', () => {
  expect(() => fromClarity({ kind: 'list', item: { kind: 'bool' } }, fromWire('0x0b000000020309'))).toThrow(
    expect.objectContaining({ code: 'ABI_MISMATCH' }),
  )
})

import { describe, expect, test } from 'vitest'
import { contractInterface } from '../interface.js'
import { programOf } from '../testing/check.js'
import { abiFromInterface } from './from-interface.js'
import { abiOf } from './from-source.js'

const abi = (text: string) => abiOf(programOf(text))
const uint = { kind: 'int', signed: false, bits: 128 }

describe('events', () => {
  const names = (body: string, before = '') =>
    abi(`${before} (define-private (act (flag bool) (text (string-ascii 9))) (begin ${body} true))`).events.map(
      ({ name }) => name,
    )

  test.each([
    ['(print { topic: "a", type: "b" })', ['a']],
    ['(print { event: u"a" }) (print { action: "b" }) (print { type: "c" })', ['a', 'b', 'c']],
    ['(print { topic: text, action: "b" })', ['b']],
    ['(print { topic: text })', ['act']],
    ['(print u1) (print { n: u1 })', ['act', 'act']],
    ['(print { topic: (if flag "on" "off") })', ['on', 'off']],
    ['(let ((payload { topic: "a" })) (print payload))', ['a']],
    ['(print (merge { topic: "a" } { n: 1 })) (print (merge { topic: "b" } { topic: "c" }))', ['a', 'c']],
    ['(print (merge { topic: "a" } { topic: text }))', ['act']],
    ['(let ((t "a")) t) (match (some text) t (is-some (some (print { topic: t }))) true)', ['act']],
  ])('%s gives %j', (body, expected) => expect(names(body)).toEqual(expected))

  test('take their tag from a constant', () => {
    expect(names('(print { topic: MINT })', '(define-constant MINT "mint")')).toEqual(['mint'])
  })

  test('of one name are one event where only lengths differ, and several where fields do', () => {
    const { events } = abi(
      '(print { topic: "a", memo: none }) (print { topic: "a", memo: (some 0x01) }) (print { topic: "a" })',
    )
    expect(events).toMatchObject([
      {
        tag: { field: 'topic', value: 'a' },
        type: { fields: [{ type: { value: { kind: 'bytes', maxLength: 1 } } }, { name: 'topic' }] },
      },
      { name: 'a', type: { fields: [{ name: 'topic' }] } },
    ])
  })
})

test('constants with a static value are errors or constants', () => {
  const { errors, constants } = abi(`
    (define-constant ERR-OWNER (err u1))
    (define-constant denied u2)
    (define-constant ERR_CODE u3)
    (define-constant ONE (pow u10 u6))
    (define-constant LIMITS { max-size: (* ONE u2), tag: (some 0xff) })
    (define-constant OWNER tx-sender)
    (define-constant POOL .pool)
    (define-public (f) (err denied))`)
  expect(errors).toEqual([
    { name: 'ERR-OWNER', type: uint, value: '1' },
    { name: 'denied', type: uint, value: '2' },
    { name: 'ERR_CODE', type: uint, value: '3' },
  ])
  expect(constants.map(({ name, value }) => [name, value])).toEqual([
    ['ONE', '1000000'],
    ['LIMITS', { maxSize: '2000000', tag: '0xff' }],
  ])
})

test('comments become documentation', () => {
  const lines = [
    ';; A vault.',
    ';; version:',
    '',
    ';; constants',
    ';; ---------',
    '(define-constant A u1)',
    '(define-constant B u2) ;; The second.',
    '(define-data-var total uint u0)',
    '',
    ';; @desc Pays out.',
    ';; @param amount; In micro-STX.',
    ';; #[allow(unchecked_data)]',
    '(define-public (pay (amount uint))',
    '  ;; Someone was paid.',
    '  (print (ok amount)))',
  ]
  const { docs, constants, state, functions, events } = abi(lines.join('\n'))
  expect([docs, ...[...constants, ...state, ...functions, ...events].map((member) => member.docs)]).toEqual([
    'A vault.',
    undefined,
    'The second.',
    undefined,
    'Pays out.',
    'Someone was paid.',
  ])
  expect(functions[0]?.inputs).toEqual([{ name: 'amount', type: uint, docs: 'In micro-STX.' }])
})

describe("a node's interface", () => {
  const program = programOf(
    `(define-constant C .other)
     (define-data-var v (optional (buff 2)) none)
     (define-map m { k: int } (list 3 (string-utf8 4)))
     (define-fungible-token ft)
     (define-non-fungible-token nft uint)
     (define-private (p) true)
     (define-public (w (to principal)) (ok "ab"))`,
    { epoch: 2.05 },
  )

  test("has the node's spelling and order", () => {
    expect(contractInterface(program)).toEqual({
      functions: [
        { name: 'p', access: 'private', args: [], outputs: { type: 'bool' } },
        {
          name: 'w',
          access: 'public',
          args: [{ name: 'to', type: 'principal' }],
          outputs: { type: { response: { ok: { 'string-ascii': { length: 2 } }, error: 'none' } } },
        },
      ],
      variables: [
        { name: 'C', type: 'principal', access: 'constant' },
        { name: 'v', type: { optional: { buffer: { length: 2 } } }, access: 'variable' },
      ],
      maps: [
        {
          name: 'm',
          key: { tuple: [{ name: 'k', type: 'int128' }] },
          value: { list: { type: { 'string-utf8': { length: 4 } }, length: 3 } },
        },
      ],
      fungible_tokens: [{ name: 'ft' }],
      non_fungible_tokens: [{ name: 'nft', type: 'uint128' }],
      epoch: 'Epoch2_05',
      clarity_version: 'Clarity1',
    })
  })

  test('gives the same model as source does', () => {
    expect(abiFromInterface('subject', contractInterface(program))).toEqual(abiOf(program))
  })

  test('that is malformed is refused with the path of the fault', () => {
    const withVariable = (type: unknown) => () =>
      abiFromInterface('x', { ...contractInterface(program), variables: [{ name: 'v', access: 'variable', type }] })
    const deep = Array.from({ length: 50_000 }).reduce((optional) => ({ optional }), 'bool')
    expect(withVariable({ list: { type: 'uint64', length: 1 } })).toThrow(
      'variables[0].type.list.type, expected a type',
    )
    expect(withVariable({ buffer: { length: -1 } })).toThrow('variables[0].type')
    expect(withVariable(deep)).toThrow('32 deep')
    expect(() => abiFromInterface('x', null)).toThrow('at functions, expected an array')
  })
})

import { join } from 'node:path'
import { createDevnet } from '@quoin/test-kit'
import ts from 'typescript'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { quoin, scratch } from './testing/command.js'

const HARD_NAMES = [
  'get-x',
  'getX',
  'a--b',
  'trailing-',
  'identifier',
  'maps',
  'then',
  'constructor',
  'is-it?',
  'class',
  'address',
  'toString',
]
const KEYS = [
  'get-x',
  'getX',
  'aB',
  'trailing',
  'identifier',
  'maps',
  'then',
  'constructor',
  'isIt',
  'class',
  'address',
  'toString',
]
const CONTRACTS = {
  'pool-1': 'Pool_1',
  pool1: 'Pool1',
  index: 'Index',
  result: 'ResultContract',
  'a--b': 'AB',
  'trailing-': 'Trailing',
  constructor: 'Constructor',
}

const FILES = {
  ...Object.fromEntries(
    Object.keys(CONTRACTS).map((name) => [`stacks/${name}.clar`, `(define-read-only (me) "${name}")`]),
  ),
  'stacks/names.clar': HARD_NAMES.map((name, index) => `(define-read-only (${name}) u${index})`).join('\n'),
  'stacks/members.clar': `
    (define-map constructor { get-x: uint, getX: uint } uint)
    (define-public (then (get-x uint) (getX uint))
      (begin
        (map-set constructor { get-x: get-x, getX: getX } u7)
        (print { event: "then", get-x: get-x, getX: getX })
        (ok { toString: getX })))`,
  'stacks/token.clar': `
    ;; Ends a comment: */ and hides an error:
    ;; @ts-expect-error
    (define-fungible-token tok)
    (define-constant ERR-NOT-OWNER (err u1))
    (define-map balances principal uint)
    (define-read-only (get-balance (who principal)) (ok (ft-get-balance tok who)))
    (define-read-only (nested (v (optional (optional (list 2 (optional int)))))) v)
    (define-private (hidden) true)
    (define-public (transfer (amount uint) (to principal) (memo (optional (buff 34))))
      (begin
        (asserts! (> amount u0) ERR-NOT-OWNER)
        (print { event: "transfer", amount: amount, to: to })
        (ft-transfer? tok amount tx-sender to)))`,
  'stacks/shop.clar': '(define-public (buy) (contract-call? .token transfer u1 tx-sender none))',
  'alephium/board.ral': `
    struct Point { x: U256, y: I256 }
    Contract Board(corners: [Point; 2]) {
      event Moved(by: Address, x: U256)
      pub fn first() -> (Point, ByteVec) { return corners[0], #00 }
      @using(checkExternalCaller = false)
      pub fn move(to: Point) -> () { emit Moved(callerAddress!(), to.x) }
    }
    TxScript Move(board: Board, x: U256) { board.move(Point { x: x, y: 0i }) }`,
  'usage.ts': `
    import type { Address, Provider, Result, Signer } from '@quoin/core'
    import { type Board, deployBoard, Move, type Point } from './alephium/generated/index.js'
    import { deployToken, type Names, type Shop, Token } from './stacks/generated/index.js'

    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
    declare function typeOf<Actual>(value: Actual): { is<Expected>(proof: Same<Actual, Expected>): void }
    declare const alice: Signer<'stacks'>, provider: Provider<'stacks'>, shop: Shop, names: Names
    declare const bob: Signer<'alephium'>, board: Board

    export async function right(token: Token) {
      typeOf(await token.read.getBalance({ who: alice })).is<Result<bigint, never>>(true)
      typeOf(await token.read.nested({ v: { some: [1, null] } })).is<{ some: readonly (bigint | null)[] | null } | null>(true)
      typeOf(await token.state.balances.get(alice)).is<bigint | null>(true)
      typeOf(token.errors.errNotOwner.value).is<bigint>(true)
      await (await deployToken(alice)).write.transfer({ amount: 1, to: token, memo: '0x00' }, { allow: 'any' })
      token.events.transfer.subscribe({ onEvent: ({ data }) => typeOf(data.to).is<Address<'stacks'>>(true) })
      for (const event of (await shop.write.buy()).events) if (event.name === 'transfer') typeOf(event.data.amount).is<bigint>(true)
      typeOf((await names.multicall({ getX: {} })).getX).is<bigint>(true)
      typeOf((await names.multicall({ constructor: {} })).constructor).is<bigint>(true)
      typeOf(await board.read.first()).is<readonly [Point, Uint8Array]>(true)
      await deployBoard(bob, { fields: { corners: [{ x: 0, y: 0 }, { x: 1n, y: -1n }] } })
      await Move.execute(bob, { fields: { board, x: 1n } })
    }

    export async function wrong(token: Token) {
      token.read.getBalance({ who: 5n }) // fails: not assignable
      token.write.transfer({ amount: '1', to: alice, memo: null }) // fails: 'string' is not assignable
      token.write.transfer({ amount: 1n, memo: null }) // fails: 'to' is missing
      token.read.getBalance() // fails: Expected 1-2 arguments
      token.read.getBalance({ who: alice, when: 1 }) // fails: 'when' does not exist
      token.read.getBalance({ who: bob }) // fails: not assignable
      shop.write.buy({}, { allow: [{ from: alice, asset: 'STX' }] }) // fails: not assignable
      token.events.minted // fails: 'minted' does not exist
      shop.events.transfer // fails: 'transfer' does not exist
      token.read.transfer // fails: 'transfer' does not exist
      token.read.hidden // fails: 'hidden' does not exist
      token.multicall({ getBalanse: {} }) // fails: 'getBalanse' does not exist
      Token.at(provider, token).write // fails: 'write' does not exist
      deployToken(bob) // fails: not assignable
      deployBoard(bob) // fails: Expected 2 arguments
      deployBoard(bob, { fields: { corners: [{ x: 0, y: 0 }] } }) // fails: requires 2
      board.write.move({ to: { x: 1n } }) // fails: 'y' is missing
    }`,
}

let folder: string
let remove: () => unknown
beforeAll(async () => {
  folder = scratch(FILES, (cleanUp) => {
    remove = cleanUp
  })
  for (const chain of ['stacks', 'alephium'])
    expect(await quoin(['generate', join(folder, chain)])).toMatchObject({ code: 0 })
})
afterAll(() => remove())

describe('types', () => {
  test.each([
    { module: 'nodenext', moduleResolution: 'nodenext' },
    { module: 'preserve', moduleResolution: 'bundler' },
  ])('under $moduleResolution, only the wrong uses fail to compile, each for its reason', (resolution) => {
    const strictest = [
      'strict',
      'noUnusedLocals',
      'exactOptionalPropertyTypes',
      'verbatimModuleSyntax',
      'isolatedModules',
      'skipLibCheck',
    ]
    const settings = {
      ...Object.fromEntries(strictest.map((flag) => [flag, true])),
      ...resolution,
      target: 'es2023',
      types: [],
    }
    const { options, errors } = ts.convertCompilerOptionsFromJson(
      { ...settings, customConditions: ['quoin-source'] },
      folder,
    )
    expect(errors).toEqual([])
    const program = ts.createProgram([join(folder, 'usage.ts')], options)
    const found = program
      .getSourceFiles()
      .filter(({ fileName }) => fileName.startsWith(folder))
      .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
      .map(({ file, start = 0, messageText }) => ({
        line: file?.text.split('\n')[file.getLineAndCharacterOfPosition(start).line],
        message: ts.flattenDiagnosticMessageText(messageText, ' '),
      }))
    const wrong = FILES['usage.ts'].split('\n').filter((line) => line.includes('// fails: '))
    expect(found).toEqual(
      wrong.map((line) => ({ line, message: expect.stringContaining(line.split('// fails: ')[1] ?? '') })),
    )
  })
})

describe('names that break other generators', () => {
  const load = async () => ({
    generated: await import(join(folder, 'stacks/generated/index.ts')),
    alice: (await createDevnet('stacks')).account('alice'),
  })

  test('each contract has its own client', async () => {
    const { generated, alice } = await load()
    for (const [name, exported] of Object.entries(CONTRACTS)) {
      expect(await (await generated[`deploy${exported}`](alice)).read.me()).toBe(name)
    }
  })

  test('each function has its own key', async () => {
    const { generated, alice } = await load()
    const names = await generated.deployNames(alice)
    expect(Object.keys(names.read).sort()).toEqual(KEYS.toSorted())
    for (const [index, key] of KEYS.entries()) expect(await names.read[key]()).toBe(BigInt(index))
    expect(await names.multicall(Object.fromEntries(KEYS.map((key) => [key, {}])))).toEqual(
      Object.fromEntries(KEYS.map((key, index) => [key, BigInt(index)])),
    )
  })

  test('so do arguments, fields, maps and events', async () => {
    const { generated, alice } = await load()
    const members = await generated.deployMembers(alice)
    const both = { 'get-x': 1n, getX: 2n }
    expect((await members.write.then(both)).value).toEqual({ ok: true, value: { toString: 2n } })
    expect(await members.state.constructor.get(both)).toBe(7n)
    expect(await members.events.then.query()).toMatchObject([{ data: both }])
  })
})

import { hex } from '@scure/base'
import type { Type } from '../../language/types.js'
import type { Context } from '../context.js'
import { toGtv } from '../gtv.js'
import {
  BLOCK_INTERVAL,
  blockSigner,
  FIRST_BLOCK_TIME,
  type Keypair,
  keypairOf,
  type TestChain,
  type TestOperation,
  type TestTransaction,
} from '../test-chain.js'
import { equal, fail, type Gtv, GtvValue, type Value } from '../values.js'
import { expectFailure } from './assertions.js'
import { type CallSite, type Library, typed } from './entry.js'

type TestBlock = [transactions: TestTransaction[]]

const chainOf = ({ test, operation }: Context): TestChain =>
  test && !operation ? test : fail('rell.test works only in a test, outside operations')
const copyTransaction = ([operations, signers]: TestTransaction): TestTransaction => [[...operations], [...signers]]
const eventsOf = (context: Context): Value[] =>
  chainOf(context).events.map(({ type, data }) => [type, new GtvValue(data)])
const nop = (context: Context, nonce: Gtv = chainOf(context).nonce++): TestOperation => ['nop', [new GtvValue(nonce)]]

/** Turns a `rell.test.op` or a `struct<operation>` into the former. */
function operationReader(type: Type, { refuse }: CallSite): (value: Value[]) => TestOperation {
  // The type says what the value is.
  if (type.kind === 'rell.test.op') return (value) => value as TestOperation
  const of = type.kind === 'struct' ? type.mirror?.of : undefined
  if (of?.kind !== 'operation') return refuse(`Expected an operation, found ${type.name}`)
  return (value) => [
    of.mount,
    of.parameters().map((parameter, index) => new GtvValue(toGtv(parameter.type, value[index]))),
  ]
}

/** Reads arguments that are operations, or lists of them. */
function operationsReader(site: CallSite): (values: Value[][]) => TestOperation[] {
  const readers = site.args.map((type) => {
    const read = operationReader(type.kind === 'list' ? type.item : type, site)
    return (value: Value[]) => (type.kind === 'list' ? (value as Value[][]) : [value]).map(read)
  })
  return (values) => readers.flatMap((read, index) => read(values[index] ?? []))
}

/** Reads arguments that are transactions, a list of them, or the operations of one. */
function transactionsReader(site: CallSite): (values: Value[][]) => TestTransaction[] {
  const [first] = site.args
  if (site.args.every(({ kind }) => kind === 'rell.test.tx'))
    return (values) => (values as TestTransaction[]).map(copyTransaction)
  if (first?.name === 'list<rell.test.tx>' && site.args.length === 1)
    return ([list]) => (list as TestTransaction[]).map(copyTransaction)
  const read = operationsReader(site)
  return (values) => [[read(values), []]]
}

function sign(transaction: TestTransaction, keys: readonly (Keypair | Uint8Array)[]): TestTransaction {
  for (const key of keys) {
    const keypair = key instanceof Uint8Array ? keypairOf(key) : key
    if (keypair[0].length !== 33 || keypair[1].length !== 32)
      fail('A keypair has a public key of 33 bytes and a private key of 32')
    if (!transaction[1].some((other) => equal(other, keypair))) transaction[1].push(keypair)
  }
  return transaction
}

function runnable<T>(owner: string, transactionsOf: (value: T) => TestTransaction[]): Library {
  return {
    [`${owner}#run(): unit`](value: T) {
      return void chainOf(this).build(this, transactionsOf(value))
    },
    [`${owner}#run_must_fail(expected_message?: text): rell.test.failure`](value: T, expected?: string) {
      return expectFailure(
        this,
        () => void chainOf(this).build(this, transactionsOf(value)),
        expected,
        'Transaction did not fail',
      )
    },
  }
}

function signable<T>(owner: string, transactionOf: (value: T) => TestTransaction): Library {
  const list = (value: T, keys: (Keypair | Uint8Array)[]) => sign(transactionOf(value), keys)
  const each = (value: T, ...keys: (Keypair | Uint8Array)[]) => list(value, keys)
  return {
    [`${owner}#sign(keypairs: list<rell.test.keypair>): rell.test.tx`]: list,
    [`${owner}#sign(privkeys: list<byte_array>): rell.test.tx`]: list,
    [`${owner}#sign(keypair: rell.test.keypair, ...more: rell.test.keypair): rell.test.tx`]: each,
    [`${owner}#sign(privkey: byte_array, ...more: byte_array): rell.test.tx`]: each,
    ...runnable(owner, (value: T) => [transactionOf(value)]),
  }
}

/** The private key of the first is 0x1111…, of the second 0x2222…, and so on. */
const PEOPLE = ['bob', 'alice', 'trudy', 'charlie', 'dave', 'eve', 'frank', 'grace', 'heidi']
const fixedKeypair = (byte: string): Keypair => keypairOf(hex.decode(byte.repeat(32)))

const people = PEOPLE.flatMap((name, index) => {
  const keypair = () => fixedKeypair(`${index + 1}${index + 1}`)
  return [
    [`rell.test.keypairs.${name}: rell.test.keypair`, keypair],
    [`rell.test.pubkeys.${name}: byte_array`, () => keypair()[0]],
    [`rell.test.privkeys.${name}: byte_array`, () => keypair()[1]],
  ] as const
})

const positive = (time: bigint): bigint => (time > 0n ? time : fail(`The time must be positive, not ${time}`))
const alone = (operation: TestOperation): TestTransaction => [[operation], []]
const nonces = ['integer', 'text', 'byte_array']

export const testBlockLibrary: Library = {
  ...Object.fromEntries(people),
  'rell.test.BLOCKCHAIN_SIGNER_KEYPAIR: rell.test.keypair': blockSigner,

  'rell.test.op(name: text, args: list<gtv>): rell.test.op': (name: string, args: GtvValue[]) => [name, [...args]],
  'rell.test.op(name: text, ...args: gtv): rell.test.op': (name: string, ...args: GtvValue[]) => [name, args],
  'rell.test.op#name: text': ([name]: TestOperation) => name,
  'rell.test.op#args: list<gtv>': ([, args]: TestOperation) => [...args],
  'rell.test.op#tx(): rell.test.tx': alone,
  'rell.test.op#to_gtx_operation(): gtx_operation': ([name, args]: TestOperation) => [name, [...args]],
  ...signable('rell.test.op', alone),
  'struct#to_gtx_operation(): gtx_operation': typed((site) => operationReader(site.self, site)),
  'struct#to_test_op(): rell.test.op': typed((site) =>
    site.self.name === 'gtx_operation'
      ? ([name, args]: TestOperation) => [name, [...args]]
      : operationReader(site.self, site),
  ),
  ...Object.fromEntries(
    nonces.flatMap((type) => [
      [
        `rell.test.nop(x?: ${type}): rell.test.op`,
        function (this: Context, nonce?: Gtv) {
          return nop(this, nonce)
        },
      ],
      [
        `rell.test.tx#nop(x?: ${type}): rell.test.tx`,
        function (this: Context, transaction: TestTransaction, nonce?: Gtv) {
          transaction[0].push(nop(this, nonce))
          return transaction
        },
      ],
    ]),
  ),

  'rell.test.tx(...ops: anything): rell.test.tx': typed((site) => {
    const read = operationsReader(site)
    return (...values: Value[][]) => [read(values), []]
  }),
  'rell.test.tx#op(op: anything, ...more: anything): rell.test.tx': typed((site) => {
    const read = operationsReader(site)
    return (transaction: TestTransaction, ...values: Value[][]) => {
      for (const operation of read(values)) transaction[0].push(operation)
      return transaction
    }
  }),
  'rell.test.tx#copy(): rell.test.tx': copyTransaction,
  ...signable('rell.test.tx', (transaction: TestTransaction) => transaction),

  'rell.test.block(...txs: anything): rell.test.block': typed((site) => {
    const read = transactionsReader(site)
    return (...values: Value[][]) => [read(values)]
  }),
  'rell.test.block#tx(tx: anything, ...more: anything): rell.test.block': typed((site) => {
    const read = transactionsReader(site)
    return (block: TestBlock, ...values: Value[][]) => {
      for (const transaction of read(values)) block[0].push(transaction)
      return block
    }
  }),
  'rell.test.block#copy(): rell.test.block': ([transactions]: TestBlock) => [[...transactions]],
  ...runnable('rell.test.block', ([transactions]: TestBlock) => transactions),

  'rell.test.get_events(): list<(text, gtv)>'() {
    return eventsOf(this)
  },
  ...Object.fromEntries(
    ['assert_events', 'rell.test.assert_events'].map((name) => [
      `${name}(...expected: (text, gtv)): unit`,
      function (this: Context, ...expected: Value[]) {
        return equal(eventsOf(this), expected)
          ? undefined
          : fail('The events of the last block differ from those expected', 'AssertionFailed')
      },
    ]),
  ),

  'rell.test.DEFAULT_FIRST_BLOCK_TIME: integer': () => FIRST_BLOCK_TIME,
  'rell.test.DEFAULT_BLOCK_INTERVAL: integer': () => BLOCK_INTERVAL,
  'rell.test.last_block_time: integer'() {
    return chainOf(this).lastTime ?? fail('There is no block yet')
  },
  'rell.test.last_block_time_or_null: integer?'() {
    return chainOf(this).lastTime
  },
  'rell.test.next_block_time: integer'() {
    return chainOf(this).nextTime
  },
  'rell.test.block_interval: integer'() {
    return chainOf(this).interval
  },
  'rell.test.set_block_interval(interval: integer): integer'(interval: bigint) {
    const chain = chainOf(this)
    const before = chain.interval
    chain.interval = positive(interval)
    return before
  },
  'rell.test.set_next_block_time(time: integer): unit'(time: bigint): undefined {
    const chain = chainOf(this)
    if (time <= (chain.lastTime ?? -1n)) fail(`The time ${time} is not after that of the last block`)
    chain.chosenTime = time
  },
  'rell.test.set_next_block_time_delta(delta: integer): unit'(delta: bigint): undefined {
    const chain = chainOf(this)
    positive(delta)
    if (chain.lastTime !== null) chain.chosenTime = chain.lastTime + delta
  },
}

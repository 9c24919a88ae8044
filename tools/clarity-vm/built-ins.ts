// Productions with one result type each: computation, assets, calls to other contracts, allowances and blocks.
import {
  admitsType,
  boolType,
  type ClarityType,
  formatType,
  parseType,
  principalType,
  responseType,
  uintType,
} from '@quoin/serialization/clarity/internal'
import { maxCallDepth } from '../../packages/stacks/src/language/versions.js'
import { FORMS, statement } from './forms.js'
import {
  bitcoinTransaction,
  compressedKey,
  damaged,
  ed25519Parts,
  merkleArguments,
  secp256k1Parts,
  secp256r1Parts,
} from './signed.js'
import { randomType } from './values.js'
import type { Grammar, Place, Production, Writer } from './writer.js'

type Write = (w: Writer, place: Place) => string | false | undefined

interface Entry {
  readonly gives: ClarityType
  readonly write: Write
}

/** `versions` is the first version that has it, or the first and the last. */
function entry(gives: string, versions: number | [number, number], write: Write): Entry {
  const [first, last] = typeof versions === 'number' ? [versions, Number.POSITIVE_INFINITY] : versions
  return { gives: parseType(gives), write: (w, place) => w.version >= first && w.version <= last && write(w, place) }
}

function plain(name: string, takes: readonly string[], gives: string, since = 1): Entry {
  const types = takes.map((type) => parseType(type))
  return entry(gives, since, (w, place) => `(${name} ${types.map((type) => w.expression(type, place)).join(' ')})`)
}

const HASHES = { hash160: 20, sha256: 32, keccak256: 32, 'sha512/256': 32, sha512: 64 }
const PARTS = '{ hash-bytes: (buff 20), name: (optional (string-ascii 40)), version: (buff 1) }'

const COMPUTATION: Entry[] = [
  ...['int', 'uint'].flatMap((type) => [
    ...['mod', 'pow', 'xor'].map((name) => plain(name, [type, type], type)),
    ...['sqrti', 'log2'].map((name) => plain(name, [type], type)),
    ...['bit-shift-left', 'bit-shift-right'].map((name) => plain(name, [type, 'uint'], type, 2)),
    ...['be', 'le'].map((order) => plain(`buff-to-${type}-${order}`, ['(buff 16)'], type, 2)),
    ...['ascii', 'utf8'].flatMap((text) => [
      plain(`string-to-${type}?`, [`(string-${text} 40)`], `(optional ${type})`, 2),
      plain(`int-to-${text}`, [type], `(string-${text} 40)`, 2),
    ]),
    plain('bit-not', [type], type, 2),
    plain(`to-${type}`, [type === 'int' ? 'uint' : 'int'], type),
  ]),
  ...Object.entries(HASHES).flatMap(([name, length]) =>
    ['int', 'uint', '(buff 40)'].map((type) => plain(name, [type], `(buff ${length})`)),
  ),
  ...['int', 'uint', 'bool', '(buff 20)', '(string-utf8 4)'].map((type) =>
    plain('to-ascii?', [type], '(response (string-ascii 170) uint)', 4),
  ),
  entry(
    '(response (string-ascii 170) uint)',
    4,
    (w) => `(to-ascii? ${w.dice.pick(['tx-sender', 'current-contract'])})`,
  ),
  plain('not', ['bool'], 'bool'),
  plain('is-standard', ['principal'], 'bool', 2),
  plain('principal-destruct?', ['principal'], `(response ${PARTS} ${PARTS})`, 2),
  entry('(response principal { error_code: uint, value: (optional principal) })', 2, (w, place) => {
    const version = w.dice.pick(['0x1a', '0x1a', '0x15', '0x16', '0x00', '0x20', '0x'])
    const name = w.dice.pick(['', '"ok-name"', w.expression(parseType('(string-ascii 8)'), place)])
    return `(principal-construct? ${version} ${w.expression(parseType('(buff 20)'), place)} ${name})`
  }),
  entry('(optional (buff 9000))', 2, (w, place) => `(to-consensus-buff? ${w.closed(randomType(w.dice), place)})`),
  entry('bool', 1, (w) => w.dice.pick(w.version >= 2 ? ['is-in-regtest', 'is-in-mainnet'] : ['is-in-regtest'])),
  entry('uint', 2, () => 'chain-id'),
  entry('(optional principal)', 2, () => 'tx-sponsor?'),
  entry('principal', 4, () => 'current-contract'),
]

const CRYPTOGRAPHY: Entry[] = [
  entry('(response principal uint)', 1, ({ dice }) => `(principal-of? ${damaged(dice, compressedKey())})`),
  entry('(response (buff 33) uint)', 1, ({ dice }) => {
    const [digest, signature] = secp256k1Parts(dice, 'recover')
    return `(secp256k1-recover? ${damaged(dice, digest, signature)})`
  }),
  entry('(response (buff 65) uint)', 6, ({ dice }) => `(secp256k1-decompress? ${damaged(dice, compressedKey())})`),
  entry(
    'bool',
    1,
    ({ dice }) => dice.chance(20) && `(secp256k1-verify ${damaged(dice, ...secp256k1Parts(dice, 'verify'))})`,
  ),
  entry('bool', 4, ({ dice }) => dice.chance(30) && `(secp256r1-verify ${damaged(dice, ...secp256r1Parts(dice))})`),
  entry('bool', 6, ({ dice }) => `(ed25519-verify ${damaged(dice, ...ed25519Parts(dice))})`),
  entry('bool', 6, ({ dice }) => `(verify-merkle-proof ${merkleArguments(dice)})`),
  entry(
    '(response { amount: uint, script: (buff 1024), txid: (buff 32) } uint)',
    6,
    (w, place) => `(get-bitcoin-tx-output? ${damaged(w.dice, bitcoinTransaction(w.dice))} ${w.small(place)})`,
  ),
]

const DONE = '(response bool uint)'

const who = (w: Writer, place: Place) => w.expression(principalType, place)
const payer = (w: Writer, place: Place) => (w.dice.chance(75) ? 'tx-sender' : who(w, place))

function coin(w: Writer): string {
  const supply = w.dice.pick(['', '', ' u60'])
  return w.shared('coin', (name) => `(define-fungible-token ${name}${supply}) (ft-mint? ${name} u50 tx-sender)`)
}

const ID_TYPES = [uintType, parseType('{ a: bool, b: (optional bool) }')]

function token(w: Writer, place: Place): string {
  const type = w.dice.pick(ID_TYPES)
  const signature = formatType(type)
  const minted = (name: string) => w.dice.times(3, () => `(nft-mint? ${name} ${w.literal(type)} tx-sender)`).join(' ')
  const name = w.shared(
    `token ${signature}`,
    (name) => `(define-non-fungible-token ${name} ${signature}) ${minted(name)}`,
  )
  return `${name} ${w.expression(type, place)}`
}

const MOVES: readonly Write[] = [
  (w, p) => `(stx-transfer? ${w.small(p)} ${payer(w, p)} ${who(w, p)})`,
  (w, p) =>
    w.version >= 2 &&
    `(stx-transfer-memo? ${w.small(p)} ${payer(w, p)} ${who(w, p)} ${w.literal(parseType('(buff 34)'))})`,
  (w, p) => `(stx-burn? ${w.small(p)} ${payer(w, p)})`,
  (w, p) => `(ft-mint? ${coin(w)} ${w.small(p)} ${payer(w, p)})`,
  (w, p) => `(ft-transfer? ${coin(w)} ${w.small(p)} ${payer(w, p)} ${who(w, p)})`,
  (w, p) => `(ft-burn? ${coin(w)} ${w.small(p)} ${payer(w, p)})`,
  (w, p) => `(nft-mint? ${token(w, p)} ${payer(w, p)})`,
  (w, p) => `(nft-transfer? ${token(w, p)} ${payer(w, p)} ${who(w, p)})`,
  (w, p) => `(nft-burn? ${token(w, p)} ${payer(w, p)})`,
  (w, p) => `(contract-call? .bank pay ${w.small(p)})`,
  (w, p) => `(contract-call? .bank give ${w.small(p)})`,
]

const ACCOUNT = '{ locked: uint, unlock-height: uint, unlocked: uint }'

const ASSETS: Entry[] = [
  ...MOVES.map((write) => entry(DONE, 1, (w, place) => place.writes && write(w, place))),
  plain('stx-get-balance', ['principal'], 'uint'),
  plain('stx-account', ['principal'], ACCOUNT, 2),
  entry('uint', 1, () => 'stx-liquid-supply'),
  entry('uint', 1, (w, place) => `(ft-get-balance ${coin(w)} ${who(w, place)})`),
  entry('uint', 1, (w) => `(ft-get-supply ${coin(w)})`),
  entry('(optional principal)', 1, (w, place) => `(nft-get-owner? ${token(w, place)})`),
]

export const PAYERS = ['.bank', '.bank', '.lookalike', '.misfit', '.stranger']
const ROWS = '(list 4 { a: (optional (buff 8)), b: (list 3 int) })'

/** Passes a contract as a trait, sometimes inside another value, which Clarity 1 cannot. */
function viaTrait(w: Writer, place: Place): string {
  const contract = place.trait && w.dice.chance(70) ? place.trait : w.dice.pick(PAYERS.slice(0, 3))
  const [wrap, type, open] = w.dice.pick([
    [contract, '<payer>', 't'] as const,
    ...(w.version >= 2
      ? ([
          [`(some ${contract})`, '(optional <payer>)', '(unwrap-panic t)'],
          [`{ a: ${contract} }`, '{ a: <payer> }', '(get a t)'],
          [`(list ${contract})`, '(list 2 <payer>)', '(unwrap-panic (element-at? t u0))'],
        ] as const)
      : []),
  ])
  const body = open === 't' ? '(contract-call? t pay n)' : `(let ((u ${open})) (print t) (contract-call? u pay n))`
  return `(${w.shared(type, (name) => `(define-private (${name} (t ${type}) (n uint)) ${body})`)} ${wrap} ${w.small(place)})`
}

const CALLS: Entry[] = [
  entry(DONE, 1, (w, place) => place.writes && viaTrait(w, place)),
  entry(DONE, 1, (w, place) => place.writes && place.trait && viaTrait(w, place)),
  entry(DONE, 2, (w, place) => {
    if (!place.writes) return false
    const define = (name: string) =>
      `(define-constant bank .bank) (define-private (${name} (n uint)) (contract-call? bank pay n))`
    return `(${w.shared('bank', define)} ${w.small(place)})`
  }),
  entry('principal', 1, (_, { trait }) => trait && `(contract-of ${trait})`),
  entry('(list 2 principal)', 1, () => '(contract-call? .bank callers)'),
  entry(ROWS, 1, (w, place) => `(contract-call? .bank echo ${w.expression(parseType(ROWS), place)})`),
  entry('(response (buff 32) uint)', 4, (w, place) => `(contract-hash? ${who(w, place)})`),
]

function allowance(w: Writer, place: Place): string {
  const { dice } = w
  const ids = `(list ${dice.times(1 + dice.below(4), () => `u${dice.below(5)}`).join(' ')})`
  return dice.pick<() => string>([
    () => `(with-stx ${w.small(place)})`,
    () => `(with-stx u${dice.below(9)})`,
    () => `(with-ft current-contract "${dice.pick(['*', coin(w)])}" ${w.small(place)})`,
    () =>
      `(with-ft ${dice.chance(90) ? '.bank' : 'tx-sender'} "${dice.pick(['*', '*', 'gold', 'gold', 'no such'])}" ${w.small(place)})`,
    () => `(with-nft ${dice.pick(['.bank', 'current-contract'])} "${dice.pick(['*', 'deed'])}" ${ids})`,
    () => (w.version < 6 ? '(with-stacking u1)' : dice.pick(['(with-staking u1)', '(with-pox)'])),
  ])()
}

const guarded: Production = (w, type, place) => {
  const { dice } = w
  if (w.version < 4 || type.kind !== 'response' || type.err !== uintType || type.ok.kind === 'response') return false
  const allowances = dice.times(dice.below(5), () => allowance(w, place)).join(' ')
  const moves = dice.times(
    place.writes ? dice.below(4) : 0,
    () => `(is-ok ${dice.pick(MOVES)(w, { ...place, fuel: 0 })})`,
  )
  const body = `${moves.join(' ')} ${dice.chance(30) ? statement(w, place) : ''} ${w.expression(type.ok, place)}`
  if (dice.chance(60)) return `(restrict-assets? ${payer(w, place)} (${allowances}) ${body})`
  return `(as-contract? (${dice.chance(15) ? '(with-all-assets-unsafe)' : allowances}) ${body})`
}

const TENURE = ['time', 'vrf-seed', 'burnchain-header-hash', 'miner-address']
const REWARDS = ['miner-spend-total', 'miner-spend-winner']

/** Hashes and times differ between two chains, so only whether there is an answer is kept, with its cost. */
function information(name: string, versions: number | [number, number], properties: readonly string[]): Entry {
  return entry('bool', versions, ({ dice, dialect }) => {
    const height = dice.pick(['u0', 'u0', 'u900000', 'u4294967296'])
    return dialect.blocks && dice.chance(30) && `(is-some (${name} ${dice.pick(properties)} ${height}))`
  })
}

function figure(name: string, versions: number | [number, number]): Entry {
  return entry('bool', versions, ({ dice, dialect }) => dialect.blocks && dice.chance(20) && `(>= ${name} u0)`)
}

const BLOCKS: Entry[] = [
  information('get-block-info?', [1, 2], [...TENURE, 'header-hash', 'id-header-hash']),
  information('get-block-info?', [2, 2], REWARDS),
  information('get-stacks-block-info?', 3, ['time', 'header-hash', 'id-header-hash']),
  information('get-tenure-info?', 3, [...TENURE, ...REWARDS]),
  information('get-burn-block-info?', 2, ['header-hash', 'pox-addrs']),
  figure('block-height', [1, 2]),
  figure('burn-block-height', 1),
  figure('stacks-block-height', 3),
  figure('tenure-height', 3),
  figure('stacks-block-time', 4),
]

const atBlock: Production = (w, type, place) => {
  const { blocks, epoch, version } = w.dialect
  if (!blocks || epoch >= 3.4 || (epoch >= 3 && version < 3) || !w.dice.chance(15)) return false
  const previous =
    version < 3
      ? '(get-block-info? id-header-hash (- block-height u1))'
      : '(get-stacks-block-info? id-header-hash (- stacks-block-height u1))'
  // The peer takes any 32 bytes for a block, so the only bad id that can be compared is a short one.
  const id = w.dice.chance(95) ? `(unwrap-panic ${previous})` : '0x0102'
  return `(at-block ${id} ${w.expression(type, { ...place, writes: false })})`
}

/** Ways to call the next function of a chain, with the call depth that each adds. */
const LINKS = [
  ['(next u1 u1)', 1],
  ['(let ((v (next u1 u1))) v)', 2],
  ['(fold next (list u1) u1)', 2],
  ['(get a { a: (+ u1 (next u1 u1)) })', 4],
  ['(match (some u1) v (if true (next v v) u1) u1)', 3],
  ['(len (map next (list u1) (list u1)))', 3],
] as const

/** A chain of calls that ends close to the limit on their depth. */
const deepCalls: Production = (w, type) => {
  if (type !== uintType || !w.dice.chance(6)) return false
  const bottom = w.dice.pick(['a', '(fold + (list a) b)', '(len (contract-call? .bank callers))'])
  let name = ''
  for (let room = maxCallDepth(w.dialect.epoch) - 2 - w.dice.below(10); room > 0; ) {
    const [link, depth] = name ? w.dice.pick(LINKS) : [bottom, 0]
    const body = link.replace('next', name)
    name = w.fresh('f')
    w.definitions.push(`(define-private (${name} (a uint) (b uint)) ${body})`)
    room -= depth
  }
  return `(${name} u1 u1)`
}

const ENTRIES = [...COMPUTATION, ...CRYPTOGRAPHY, ...ASSETS, ...CALLS, ...BLOCKS]

const produce =
  ({ gives, write }: Entry): Production =>
  (w, type, place) =>
    admitsType(type, gives) && write(w, place)

/** Makes sure of a built-in whose type is seldom asked for, by printing it. */
const detour: Production = (w, type, place) => {
  const written = w.dice.pick(ENTRIES).write(w, place)
  return written && `(begin (is-some (some (print ${written}))) ${w.expression(type, place)})`
}

export const GRAMMAR: Grammar = {
  productions: [
    ...FORMS,
    ...ENTRIES.map(produce),
    detour,
    detour,
    detour,
    atBlock,
    deepCalls,
    ...Array<Production>(8).fill(guarded),
  ],
  rareTypes: [
    ...ENTRIES.map(({ gives }) => gives).filter(({ depth, size }) => depth > 1 && size < 300),
    responseType(boolType, uintType),
    ...[
      '(list 4 uint)',
      '(list 4 bool)',
      '(optional (list 3 int))',
      '(optional (buff 8))',
      '(optional (string-utf8 4))',
      '(optional (string-ascii 4))',
    ].map((type) => parseType(type)),
  ],
}

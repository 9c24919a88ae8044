import { secp256k1 } from '@noble/curves/secp256k1.js'
import { fromHex, QuoinError, toHex } from '@quoin/serialization'
import { Cl, encodeAddress, encodeValue } from '@quoin/serialization/clarity/internal'
import * as peer from '@stacks/transactions'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import {
  addressOf,
  buildTransaction,
  decodeTransaction,
  encodeTransaction,
  keyFromMnemonic,
  MAINNET,
  multiSpender,
  type Payload,
  type PostCondition,
  publicKeyOf,
  signTransaction,
  singleSpender,
  TESTNET,
  type Transaction,
  transactionId,
  verifyTransaction,
  withSponsor,
} from '../../index.js'
import { COMPARISONS, NFT_CONDITIONS, POST_CONDITION_MODES, POX_CONDITIONS } from './types.js'

const u64 = fc.bigInt({ min: 0n, max: 2n ** 64n - 1n })
const secrets = fc.uint8Array({ minLength: 32, maxLength: 32 }).filter(secp256k1.utils.isValidSecretKey).map(toHex)
const keys = fc.tuple(secrets, fc.constantFrom('01', '01', '')).map((parts) => parts.join(''))
const addresses = fc.uint8Array({ minLength: 20, maxLength: 20 }).map((hash) => encodeAddress(26, hash))
const names = fc.stringMatching(/^[a-z][a-z0-9-]{0,39}$/)
const contracts = fc.tuple(addresses, names).map((parts) => parts.join('.'))
const assets = fc.tuple(contracts, names).map((parts) => parts.join('::'))
const values = fc.oneof(
  u64.map(Cl.uint),
  fc.string().map(Cl.ascii),
  contracts.map((id) => Cl.tuple({ id: Cl.some(Cl.principal(id)) })),
)

const principal = fc.oneof(fc.constant('origin'), addresses, contracts)
const bound = { principal, comparison: fc.constantFrom(...COMPARISONS), amount: u64 }
const postConditions: fc.Arbitrary<PostCondition> = fc.oneof(
  fc.record({ kind: fc.constantFrom('stx', 'staking'), ...bound }),
  fc.record({ kind: fc.constant('ft'), asset: assets, ...bound }),
  fc.record({
    kind: fc.constant('nft'),
    principal,
    asset: assets,
    id: values,
    condition: fc.constantFrom(...NFT_CONDITIONS),
  }),
  fc.record({ kind: fc.constant('pox'), principal, condition: fc.constantFrom(...POX_CONDITIONS) }),
)
const payloads: fc.Arbitrary<Payload> = fc.oneof(
  fc.record({
    kind: fc.constant('transfer'),
    recipient: fc.oneof(addresses, contracts),
    amount: u64,
    memo: fc.string({ maxLength: 34 }).map((text) => new TextEncoder().encode(text)),
  }),
  fc.record({
    kind: fc.constant('call'),
    contract: contracts,
    functionName: names,
    args: fc.array(values, { maxLength: 3 }),
  }),
  fc.record({
    kind: fc.constant('deploy'),
    name: names,
    source: fc.string(),
    clarityVersion: fc.integer({ min: 1, max: 6 }),
  }),
)
const drafts = fc
  .record({
    network: fc.constantFrom(MAINNET, TESTNET),
    nonce: u64,
    fee: u64,
    payload: payloads,
    postConditionMode: fc.constantFrom(...POST_CONDITION_MODES),
    postConditions: fc.array(postConditions, { maxLength: 4 }),
  })
  .map((draft) =>
    draft.payload.kind === 'transfer' ? { ...draft, postConditionMode: 'deny' as const, postConditions: [] } : draft,
  )
type Draft = typeof drafts extends fc.Arbitrary<infer Value> ? Value : never

const PEER_POX = { 'not-performed': 'will-not-perform', 'maybe-performed': 'may-perform', performed: 'will-perform' }

function peerCondition(ours: PostCondition): peer.PostCondition {
  const shared = { ...ours, type: `${ours.kind}-postcondition`, address: ours.principal }
  const own =
    ours.kind === 'nft'
      ? { assetId: peer.deserializeCV(encodeValue(ours.id)) }
      : { condition: ours.kind === 'pox' ? PEER_POX[ours.condition] : ours.comparison }
  // The two libraries' unions line up kind by kind, which the compiler cannot see through a spread.
  return { ...shared, ...own } as unknown as peer.PostCondition
}

type PeerAuth =
  | { publicKey: string; sponsored?: boolean }
  | { publicKeys: string[]; numSignatures: number; useNonSequentialMultiSig: boolean }

/** The same transaction, unsigned, as stacks.js builds it. */
function peerBuild({ payload, network, nonce, fee, postConditionMode, postConditions }: Draft, auth: PeerAuth) {
  const shared = { ...auth, nonce, fee, network: network.mainnet ? ('mainnet' as const) : ('testnet' as const) }
  const guard = { postConditionMode, postConditions: postConditions.map(peerCondition) }
  if (payload.kind === 'transfer')
    return peer.makeUnsignedSTXTokenTransfer({ ...shared, ...payload, memo: new TextDecoder().decode(payload.memo) })
  if (payload.kind === 'deploy') {
    return peer.makeUnsignedContractDeploy({
      ...shared,
      ...guard,
      contractName: payload.name,
      codeBody: payload.source,
      clarityVersion: payload.clarityVersion,
    })
  }
  const [contractAddress = '', contractName = ''] = payload.contract.split('.')
  const functionArgs = payload.args.map((argument) => peer.deserializeCV(encodeValue(argument)))
  return peer.makeUnsignedContractCall({
    ...shared,
    ...guard,
    contractAddress,
    contractName,
    functionName: payload.functionName,
    functionArgs,
  })
}

const peerKey = (key: string) => String(peer.privateKeyToPublic(key))

function expectSame(ours: Transaction, theirs: peer.StacksTransactionWire): void {
  expect(toHex(encodeTransaction(ours))).toBe(theirs.serialize())
  expect(transactionId(ours)).toBe(`0x${theirs.txid()}`)
  const decoded = decodeTransaction(theirs.serializeBytes())
  expect(toHex(encodeTransaction(decoded))).toBe(theirs.serialize())
  expect(decoded.postConditions).toEqual(ours.postConditions)
  verifyTransaction(decoded)
}

const numRuns = 60

describe('a signed transaction is byte for byte that of stacks.js', () => {
  it('with one key', async () => {
    await fc.assert(
      fc.asyncProperty(drafts, keys, async (draft, key) => {
        const theirs = await peerBuild(draft, { publicKey: peerKey(key) })
        new peer.TransactionSigner(theirs).signOrigin(key)
        const ours = signTransaction(buildTransaction({ ...draft, origin: singleSpender(publicKeyOf(key)) }), key)
        expectSame(ours, theirs)
        expect(addressOf(ours.origin, draft.network)).toBe(
          peer.getAddressFromPrivateKey(key, draft.network.mainnet ? 'mainnet' : 'testnet'),
        )
      }),
      { numRuns: 2 * numRuns },
    )
  })

  it('with a sponsor', async () => {
    await fc.assert(
      fc.asyncProperty(drafts, keys, keys, u64, u64, async (draft, key, sponsorPrivateKey, nonce, fee) => {
        const transaction = await peerBuild(draft, { publicKey: peerKey(key), sponsored: true })
        new peer.TransactionSigner(transaction).signOrigin(key)
        const theirs = await peer.sponsorTransaction({ transaction, sponsorPrivateKey, fee, sponsorNonce: nonce })
        const signed = signTransaction(
          buildTransaction({ ...draft, origin: singleSpender(publicKeyOf(key)), sponsored: true }),
          key,
        )
        const sponsored = withSponsor(signed, singleSpender(publicKeyOf(sponsorPrivateKey)), { nonce, fee })
        expectSame(signTransaction(sponsored, sponsorPrivateKey, 'sponsor'), theirs)
      }),
      { numRuns },
    )
  })

  it('with several keys, in order or not', async () => {
    const members = fc.uniqueArray(fc.record({ key: secrets.map((secret) => `${secret}01`), signs: fc.boolean() }), {
      minLength: 1,
      maxLength: 4,
      selector: ({ key }) => key,
    })
    await fc.assert(
      fc.asyncProperty(drafts, members, fc.boolean(), async (draft, all, unordered) => {
        const signers = all.filter(({ signs }) => signs).map(({ key }) => key)
        fc.pre(signers.length > 0)
        const theirs = await peerBuild(draft, {
          publicKeys: all.map(({ key }) => peerKey(key)),
          numSignatures: signers.length,
          useNonSequentialMultiSig: unordered,
        })
        const signer = new peer.TransactionSigner(theirs)
        for (const { key, signs } of all) signs ? signer.signOrigin(key) : signer.appendOrigin(peerKey(key))
        const origin = multiSpender(
          all.map(({ key }) => publicKeyOf(key)),
          signers.length,
          unordered ? 'p2sh-unordered' : 'p2sh',
        )
        const order = unordered ? signers.toReversed() : signers
        expectSame(
          order.reduce((signed, key) => signTransaction(signed, key), buildTransaction({ ...draft, origin })),
          theirs,
        )
      }),
      { numRuns },
    )
  })
})

describe('a transaction', () => {
  const [A, B, C] = [`${'11'.repeat(32)}01`, `${'22'.repeat(32)}01`, `${'33'.repeat(32)}01`]
  const payload: Payload = {
    kind: 'call',
    contract: 'ST000000000000000000002AMW42H.bns',
    functionName: 'f',
    args: [Cl.uint(1)],
  }
  const draft = { network: TESTNET, nonce: 0n, fee: 200n, payload }
  const single = buildTransaction({ ...draft, origin: singleSpender(publicKeyOf(A)) })
  const signed = signTransaction(single, A)

  it('has the segwit addresses that stacks.js derives', () => {
    const publicKeys = [A, B].map(publicKeyOf)
    const expected = (mode: peer.AddressHashMode, count: number) =>
      peer.addressFromPublicKeys(21, mode, count, publicKeys.slice(0, count).map(peer.createStacksPublicKey)).hash160
    expect(toHex(singleSpender(publicKeyOf(A), 'p2wpkh').signer)).toBe(expected(peer.AddressHashMode.P2WPKH, 1))
    const origin = multiSpender(publicKeys, 2, 'p2wsh')
    expect(toHex(origin.signer)).toBe(expected(peer.AddressHashMode.P2WSH, 2))
    const both = signTransaction(signTransaction(buildTransaction({ ...draft, origin }), A), B)
    expect(peer.deserializeTransaction(encodeTransaction(both)).verifyOrigin()).toHaveLength(64)
  })

  it('does not verify once any bit of it has changed', () => {
    fc.assert(
      // The node ignores the low bits of the first byte.
      fc.property(fc.integer({ min: 7, max: encodeTransaction(signed).length * 8 - 1 }), (bit) => {
        const bytes = encodeTransaction(signed)
        bytes[bit >> 3] = (bytes[bit >> 3] ?? 0) ^ (1 << (bit & 7))
        expect(() => verifyTransaction(decodeTransaction(bytes))).toThrow(QuoinError)
      }),
      { numRuns: 200 },
    )
  })

  it('may have a high s before epoch 4.0', () => {
    if (!('signature' in signed.origin)) throw new Error('expected one key')
    const { r, s, recovery = 0 } = secp256k1.Signature.fromBytes(signed.origin.signature, 'recovered')
    const signature = new secp256k1.Signature(r, secp256k1.Point.Fn.ORDER - s, recovery ^ 1).toBytes('recovered')
    const high = { ...signed, origin: { ...signed.origin, signature } }
    verifyTransaction(high, 3.4)
    expect(() => verifyTransaction(high, 4)).toThrow(/high s/)
  })

  it('needs its signatures, from its own keys, in order', () => {
    const multi = buildTransaction({ ...draft, origin: multiSpender([A, B].map(publicKeyOf), 2, 'p2sh') })
    expect(() => verifyTransaction(single)).toThrow(/has not authorised/)
    expect(() => signTransaction(single, B)).toThrow(/not the account's/)
    expect(() => signTransaction(multi, C)).toThrow(/not a member/)
    expect(() => verifyTransaction(signTransaction(multi, A))).toThrow(/1 signatures and needs 2/)
    expect(() => signTransaction(signTransaction(multi, B), A)).toThrow(/in the order/)
    expect(() =>
      verifyTransaction(signTransaction(buildTransaction({ ...draft, origin: single.origin, sponsored: true }), A)),
    ).toThrow(/the sponsor/)
  })

  it.each<[Payload, RegExp]>([
    [{ kind: 'deploy', name: 'a', source: '(ok 1)\n;; café' }, /"é" on line 2/],
    [{ kind: 'deploy', name: 'a', source: '(ok 1)\r\n' }, /LF line endings/],
    [{ kind: 'deploy', name: 'a'.repeat(41), source: '' }, /40 characters/],
    [{ kind: 'deploy', name: 'a', source: ' '.repeat(2 ** 21) }, /2097152 bytes at most/],
    [
      { kind: 'transfer', recipient: 'ST000000000000000000002AMW42H', amount: 2n ** 64n, memo: new Uint8Array() },
      /2\^64/,
    ],
  ])('is not encoded where a node would refuse it: %#', (bad, message) => {
    expect(() => encodeTransaction({ ...single, payload: bad })).toThrow(message)
  })

  it('is not decoded when cut short or padded', () => {
    const hex = toHex(encodeTransaction(signed))
    expect(() => decodeTransaction(fromHex(hex.slice(0, -2)))).toThrow(/more bytes/)
    expect(() => decodeTransaction(fromHex(`${hex}00`))).toThrow(/trailing/)
  })
})

describe('a key', () => {
  it("comes from a mnemonic as Clarinet's deployer does", () => {
    const words =
      'twice kind fence tip hidden tilt action fragile skin nothing glory cousin green tomorrow spring wrist shed math olympic multiply hip blue scout claw'
    expect(addressOf(singleSpender(publicKeyOf(keyFromMnemonic(words))), TESTNET)).toBe(
      'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM',
    )
    expect(() => keyFromMnemonic(words.replace('claw', 'blue'))).toThrow(/checksum/)
  })

  it.each(['ab'.repeat(31), `${'ab'.repeat(31)}zz`, `${'ab'.repeat(32)}02`, 'ff'.repeat(32)])(
    'that is wrong is not shown in the error: %#',
    (key) => {
      expect(() => publicKeyOf(key)).toThrow(
        expect.objectContaining({ code: 'INVALID_KEY', message: expect.not.stringContaining(key.slice(0, 8)) }),
      )
    },
  )
})

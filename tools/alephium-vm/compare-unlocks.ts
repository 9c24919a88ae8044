// Compares asset scripts, and the instructions that need a real transaction's signatures and inputs. Each script locks
// an output on the reference node. One that Quoin runs must unlock it with exactly Quoin's gas, and not with one less.
//   compare-unlocks.ts NODE_URL DEVNET_KEY [--record FILE]
import { writeFileSync } from 'node:fs'
import { parseArgs } from 'node:util'
import { NodeProvider, waitForTxConfirmation, web3 } from '@alephium/web3'
import { PrivateKeyWallet } from '@alephium/web3-wallet'
import { toHex } from '@quoin/serialization'
import {
  encodeScript,
  encodeWith,
  formatAddress,
  groupOf,
  hash,
  isStateful,
  type LockupScript,
  type Script,
  writeByteVec,
} from '@quoin/serialization/ralph/internal'
import { createTransaction } from '../../packages/alephium/src/client/transaction/codec.js'
import { codeGas, GAS, hashGas, MIN_GAS_PRICE, runAssetScript } from '../../packages/alephium/src/vm/index.js'
import { Dice } from '../dice.js'
import { comparableText } from './answers.js'
import { COMPUTATIONS } from './computations.js'
import { ALPH, anyOwner, ops, pushBytes, pushU256, type Snippet } from './operands.js'
import { type UnlockRecording, writeRecording } from './recording.js'
import { K1_KEY, PASSKEY_PAYLOAD, R1_KEY, SCHNORR_KEY, signK1, signPasskey, signSchnorr } from './signatures.js'

const { values, positionals } = parseArgs({ allowPositionals: true, options: { record: { type: 'string' } } })
const [url, privateKey] = positionals
if (!url || !privateKey) throw new Error('usage: compare-unlocks.ts NODE_URL DEVNET_KEY [--record FILE]')

type Sign = (txId: Uint8Array) => Uint8Array[]
const unsigned: Sign = () => []

function passkeyChunks(txId: Uint8Array): Uint8Array[] {
  const payload = encodeWith(writeByteVec, PASSKEY_PAYLOAD)
  const padded = Uint8Array.of(...payload, ...new Uint8Array(63))
  const chunks = Array.from({ length: Math.ceil(payload.length / 64) }, (_, index) =>
    padded.slice(index * 64, index * 64 + 64),
  )
  return [...chunks, signPasskey(txId)]
}

const byKey = [...pushBytes(K1_KEY), ...ops('VerifyTxSignature')]
const bySchnorr = [...ops('TxId'), ...pushBytes(SCHNORR_KEY), ...ops('GetSegregatedSignature', 'VerifyBIP340Schnorr')]
const byPasskey = [
  ...ops('TxId'),
  ...pushBytes(R1_KEY),
  ...ops('GetSegregatedWebAuthnSignature'),
  ...pushBytes(Uint8Array.of(3)),
  ...ops('VerifySignature'),
]
const lockedFor = (duration: bigint): Snippet => [
  ...pushU256(0),
  ...pushU256(duration),
  ...ops('VerifyRelativeLocktime'),
]

const cases: (readonly [Snippet, Sign])[] = [
  [byKey, (id) => [signK1(id)]],
  [byKey, (id) => [signSchnorr(id)]],
  [byKey, unsigned],
  [bySchnorr, (id) => [signSchnorr(id)]],
  [[...byKey, ...bySchnorr], (id) => [signK1(id), signSchnorr(id)]],
  [[...byKey, ...bySchnorr], (id) => [signSchnorr(id), signK1(id)]],
  [byPasskey, passkeyChunks],
  [byPasskey, (id) => passkeyChunks(id).slice(0, 1)],
  [byPasskey, (id) => passkeyChunks(id).slice(0, -1)],
  [lockedFor(0n), unsigned],
  [lockedFor(10n ** 12n), unsigned],
  [lockedFor(2n ** 63n - 1n), unsigned],
]
const writtenCases = cases.length
const dice = new Dice(0)
const cast = {
  dice,
  users: [anyOwner(dice)],
  contractIds: [new Uint8Array(32)],
  tokenIds: [],
  fixesBlock: false,
  timestamp: 0,
}
while (cases.length < 200) {
  const body = dice.times(3, () => dice.pick(COMPUTATIONS)(cast)).flat()
  if (!body.some(({ op }) => isStateful(op))) cases.push([body, unsigned])
}

web3.setCurrentNodeProvider(url)
const node = new NodeProvider(url)
const wallet = new PrivateKeyWallet({ privateKey })

/** Takes a script past the least gas that a transaction can have. */
const BALLAST = dice.times(4, () => [...pushU256(4096), ...ops('Zeros', 'Sha256', 'Pop')]).flat()

/** A new script with this body, whose address is in the wallet's group. */
function lockWith(body: Snippet): { script: Script; lockupScript: LockupScript } {
  const flags = { isPublic: true, usePreapprovedAssets: false, useContractAssets: false, usePayToContractOnly: false }
  for (;;) {
    const instructions = [...pushBytes(crypto.getRandomValues(new Uint8Array(8))), ...ops('Pop'), ...BALLAST, ...body]
    const script = { methods: [{ ...flags, argsLength: 0, localsLength: 2, returnLength: 0, instructions }] }
    const lockupScript = { kind: 'p2sh', hash: hash(encodeScript(script)) } as const
    if (groupOf(lockupScript) === wallet.group) return { script, lockupScript }
  }
}

const locks = cases.map(([body, sign]) => ({ ...lockWith(body), sign }))
const destinations = locks.map(({ lockupScript }) => ({ address: formatAddress(lockupScript), attoAlphAmount: ALPH }))
const funding = await wallet.signAndSubmitTransferTx({ signerAddress: wallet.address, destinations })
await waitForTxConfirmation(funding.txId, 1, 200)

/** Spends a script's output with the given gas, on both sides. The node's answer is its error, if it has one. */
async function spend({ script, lockupScript, sign }: (typeof locks)[number], gasAmount: number) {
  const [utxo] = (await node.addresses.getAddressesAddressUtxos(formatAddress(lockupScript))).utxos
  if (!utxo) throw new Error('the output is not on the node')
  const change = {
    amount: ALPH - MIN_GAS_PRICE * BigInt(gasAmount),
    tokens: [],
    lockupScript,
    lockTime: 0n,
    message: new Uint8Array(),
  }
  const fields = { fixedOutputs: [change], gasAmount, gasPrice: MIN_GAS_PRICE }
  const inputs = [{ ref: utxo.ref, unlockScript: { kind: 'p2sh', script, args: [] } as const }]
  const { id, bytes } = createTransaction({ ...fields, version: 0, networkId: 4, script: undefined, inputs })
  const signatures = sign(id)
  const size = encodeScript(script).length
  const request = {
    block: { networkId: 4, group: wallet.group, timestamp: Date.now(), hash: undefined },
    transaction: {
      ...fields,
      id,
      inputs: [{ ...change, amount: ALPH, lockTime: BigInt(utxo.lockTime ?? 0) }],
      signatures: signatures.toReversed(),
    },
    script,
    args: [],
    gas: gasAmount - (1000 + GAS.input + GAS.output + codeGas(size) + hashGas(size)),
  }
  const submit = () =>
    node.multisig
      .postMultisigSubmit({ unsignedTx: toHex(bytes), signatures: signatures.map(toHex) })
      .then(() => undefined, String)
  return { request, outcome: runAssetScript(request), submit }
}

const recordings: UnlockRecording[] = []
let different = 0
for (const [index, lock] of locks.entries()) {
  const ample = await spend(lock, 100_000)
  const { outcome } = ample
  const needed = 100_000 - ample.request.gas + outcome.gasUsed
  const answers = outcome.ok
    ? [await (await spend(lock, needed - 1)).submit(), await (await spend(lock, needed)).submit()]
    : [await ample.submit()]
  const [refusal = '', lastAnswer] = answers
  // The node's clock has moved on since Quoin's run.
  const failure = outcome.ok ? 'OutOfGas' : comparableText(outcome.failure.message).replace(/block time.*/, '')
  if (comparableText(refusal).includes(failure) && lastAnswer === undefined) {
    if (index < writtenCases)
      recordings.push({ request: ample.request, expected: outcome.ok ? { gasUsed: outcome.gasUsed } : { failure } })
  } else {
    different++
    console.log(`case ${index}\n  node:  ${answers}\n  Quoin: ${outcome.ok ? `needs ${needed}` : failure}`)
  }
}
console.log({ scripts: locks.length, different })
if (values.record) writeFileSync(values.record, writeRecording(recordings))
process.exitCode = different > 0 ? 1 : 0

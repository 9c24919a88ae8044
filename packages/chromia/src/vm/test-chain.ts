import { secp256k1 } from '@noble/curves/secp256k1.js'
import { Halt } from '@quoin/core/engine'
import { merkleHash } from '@quoin/serialization/gtv'
import { hex } from '@scure/base'
import { applyTransaction, sealBlock, signedWith } from './blocks.js'
import type { Context, EmittedEvent, Transaction } from './context.js'
import { haltOf } from './invoke.js'
import { spamIn } from './operations.js'
import { fail, type GtvValue } from './values.js'

export type Keypair = [pub: Uint8Array, priv: Uint8Array]
export type TestOperation = [name: string, args: GtvValue[]]
export type TestTransaction = [operations: TestOperation[], signers: Keypair[]]

/** 2020-01-01 00:00:00 UTC. */
export const FIRST_BLOCK_TIME = 1_577_836_800_000n
export const BLOCK_INTERVAL = 10_000n

const MAX_REMEMBERED = 10_000
const remembered = new Map<string, Uint8Array>()

/** Tests repeat their set-up, and work on the curve would take most of their time. */
function onCurve(inputs: readonly Uint8Array[], work: () => Uint8Array): Uint8Array {
  const name = inputs.map(hex.encode).join()
  const result = remembered.get(name) ?? work()
  if (remembered.size >= MAX_REMEMBERED) remembered.clear()
  remembered.set(name, result)
  return result
}

export function keypairOf(priv: Uint8Array): Keypair {
  if (!secp256k1.utils.isValidSecretKey(priv)) fail('The private key is not valid')
  return [onCurve([priv], () => secp256k1.getPublicKey(priv)), priv]
}

/** The key of the one node that signs a test's blocks. */
export const blockSigner = (): Keypair => keypairOf(new Uint8Array(32).fill(0x42))

function transactionOf({ environment: { app, settings } }: Context, [calls, keypairs]: TestTransaction): Transaction {
  const operations = calls.map(([name, args]) => ({ name, args: args.map(({ gtv }) => gtv) }))
  const spam = spamIn(app, operations)
  if (spam) fail(`The transaction ${spam}`)
  const signers = keypairs.map(([pub]) => pub)
  if (keypairs.some(([pub, priv]) => hex.encode(keypairOf(priv)[0]) !== hex.encode(pub)))
    fail('A signature does not match its signer')
  return signedWith({ blockchainRid: settings.rid, operations, signers }, settings.merkleVersion, (rid) =>
    keypairs.map(([, priv]) => onCurve([priv, rid], () => secp256k1.sign(rid, priv, { prehash: false }))),
  )
}

/** The blocks that one test builds, and their clock. */
export class TestChain {
  #height = 0n
  interval = BLOCK_INTERVAL
  lastTime: bigint | null = null
  chosenTime: bigint | undefined = undefined
  /** Those of the last block. */
  events: readonly EmittedEvent[] = []
  nonce = 0n

  get nextTime(): bigint {
    return this.chosenTime ?? (this.lastTime === null ? FIRST_BLOCK_TIME : this.lastTime + this.interval)
  }

  build(context: Context, transactions: readonly TestTransaction[]): void {
    const { environment, writable } = context
    const [height, timestamp] = [this.#height, this.nextTime]
    const signed = transactions.map((transaction) => transactionOf(context, transaction))
    this.events = []
    try {
      const events = signed.flatMap((transaction) =>
        applyTransaction(context, transaction, { height, lastBlockTime: this.lastTime ?? -1n }),
      )
      const rid = merkleHash([height, timestamp, signed.map(({ hash }) => hash)], 2)
      this.events = [...events, ...sealBlock(context, { height, timestamp, rid })]
    } catch (error) {
      // Tests match parts of the node's message, which names the operation.
      const { reason, message, span } = haltOf(error, context)
      const call = context.operation?.transaction.operations[context.operation.index]
      const name = call && environment.app.operations.get(call.name)?.name
      throw new Halt(reason, name ? `Operation '${name}' failed: ${message}` : message, span)
    }
    context.writable = writable
    this.#height++
    this.lastTime = timestamp
    this.chosenTime = undefined
  }
}

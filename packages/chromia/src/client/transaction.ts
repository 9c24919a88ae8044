import { QuoinError } from '@quoin/serialization'
import { decodeGtv, encodeGtv, type Gtv, isGtvArray, type MerkleVersion, merkleHash } from '@quoin/serialization/gtv'

export interface Operation {
  /** The mount name. */
  readonly name: string
  readonly args: readonly Gtv[]
}

/** What a transaction's signers sign. */
export interface Body {
  readonly blockchainRid: Uint8Array
  readonly operations: readonly Operation[]
  /** Compressed public keys. */
  readonly signers: readonly Uint8Array[]
}

/** A GTX transaction. */
export interface Transaction extends Body {
  /** One for each signer: r and s, over the transaction's RID. */
  readonly signatures: readonly Uint8Array[]
}

const bodyToGtv = (body: Body): Gtv => [
  body.blockchainRid,
  body.operations.map(({ name, args }) => [name, args]),
  body.signers,
]
export const transactionToGtv = (transaction: Transaction): Gtv => [bodyToGtv(transaction), transaction.signatures]

/** A transaction's id, which is also the digest that its signers sign. */
export const transactionRid = (body: Body, version: MerkleVersion): Uint8Array => merkleHash(bodyToGtv(body), version)

export const encodeTransaction = (transaction: Transaction): Uint8Array => encodeGtv(transactionToGtv(transaction))

function malformed(problem: string): never {
  throw new QuoinError('INVALID_TRANSACTION', `Not a GTX transaction: ${problem}`, {})
}

function arrayOf(gtv: Gtv | undefined, what: string, length?: number): readonly Gtv[] {
  if (isGtvArray(gtv) && gtv.length === (length ?? gtv.length)) return gtv
  return malformed(`expected ${what} as an array${length === undefined ? '' : ` of ${length}`}`)
}

const bytesOf = (gtv: Gtv | undefined, what: string): Uint8Array =>
  gtv instanceof Uint8Array ? gtv : malformed(`expected ${what} as bytes`)

function operationOf(gtv: Gtv): Operation {
  const [name, args] = arrayOf(gtv, 'an operation', 2)
  return {
    name: typeof name === 'string' ? name : malformed("expected an operation's name"),
    args: arrayOf(args, 'arguments'),
  }
}

/** Checks a transaction's form, and not its signatures. */
export function decodeTransaction(bytes: Uint8Array): Transaction {
  const [body, signatures] = arrayOf(decodeGtv(bytes), 'a body and its signatures', 2)
  const [rid, operations, keys] = arrayOf(body, 'the body', 3)
  const signers = arrayOf(keys, 'the signers').map((signer) => bytesOf(signer, 'a signer'))
  return {
    blockchainRid: bytesOf(rid, 'the blockchain RID'),
    operations: arrayOf(operations, 'the operations').map(operationOf),
    signers,
    signatures: arrayOf(signatures, 'the signatures', signers.length).map((each) => bytesOf(each, 'a signature')),
  }
}

import { blake3 } from '@noble/hashes/blake3.js'
import type { Version } from '@quoin/core/engine'
import { toHex } from '@quoin/serialization'
import { encodeModule } from '@quoin/serialization/silex/internal'
import type { Intent } from '../client/intent.js'
import { identify } from '../vm/identity.js'

/** The hash of some values, for ids that only a devnet needs to agree on. */
function digest(...parts: readonly unknown[]): string {
  const text = JSON.stringify(parts, (_, part) =>
    typeof part === 'bigint' ? String(part) : part instanceof Map ? [...part] : part,
  )
  return toHex(blake3(new TextEncoder().encode(text)))
}

/** A transaction that nobody has signed. Its id is worked out when it is first read. */
export class Transaction {
  readonly from: string
  readonly nonce: number
  readonly intent: Intent
  readonly fee: bigint
  #id: string | undefined

  constructor(from: string, nonce: number, intent: Intent, fee: bigint) {
    this.from = from
    this.nonce = nonce
    this.intent = intent
    this.fee = fee
  }

  get id(): string {
    const { intent } = this
    const content = (): unknown => {
      if (intent.kind === 'deploy')
        return [toHex(blake3(encodeModule(intent.module))), intent.constructs?.maxGas, intent.constructs?.deposits]
      if (intent.kind === 'transfer') return intent.transfers.map(({ to, asset, amount }) => [to, asset, amount])
      return [
        intent.contract,
        intent.chunk,
        intent.args.map(identify),
        intent.permission,
        intent.maxGas,
        intent.deposits,
      ]
    }
    this.#id ??= digest(this.from, this.nonce, this.fee, content())
    return this.#id
  }
}

/** A devnet's blocks form one chain, so a height is also a topoheight. */
export class Block {
  readonly parent: Block | undefined
  readonly height: number
  readonly time: number
  /** The state once it was mined. */
  after: Version | undefined = undefined
  readonly #first: Transaction | string
  #id: string | undefined

  /** A contract may read the id of its own block, so that depends on the first transaction alone, or else on a salt. */
  constructor(parent: Block | undefined, time: number, first: Transaction | string) {
    this.parent = parent
    this.height = parent ? parent.height + 1 : 0
    this.time = time
    this.#first = first
  }

  get id(): string {
    const unnamed: Block[] = []
    for (let block: Block | undefined = this; block && block.#id === undefined; block = block.parent)
      unnamed.push(block)
    for (const block of unnamed.reverse()) {
      block.#id = digest(
        block.parent?.id,
        block.time,
        typeof block.#first === 'string' ? block.#first : block.#first.id,
      )
    }
    return this.#id ?? ''
  }
}

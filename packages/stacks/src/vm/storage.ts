import { Cell, type Journal, Table } from '@quoin/core/engine'
import {
  admits,
  asStored,
  type ClarityType,
  type ClarityValue,
  type Epoch,
  encodedSize,
  LATEST_EPOCH,
  MAX_ARGUMENT_DEPTH,
  NONE,
  optionalType,
  someValue,
  valueKey,
} from '@quoin/serialization/clarity/internal'
import { halt, wrongType } from './halts.js'

/** A value at rest. The chain keeps bytes; this keeps what decoding them would give, and their count. */
export interface Stored {
  readonly value: ClarityValue
  readonly size: number
  /** The size that its write was charged for, before sanitising. */
  readonly writtenSize: number
}

function checked(type: ClarityType, value: ClarityValue, epoch: Epoch): ClarityValue {
  return admits(type, value, epoch) ? value : wrongType(type, value)
}

/** The key under which a map entry or a non-fungible token is kept. */
function keyOf(type: ClarityType, key: ClarityValue, epoch: Epoch = LATEST_EPOCH): string {
  return valueKey(checked(type, key, epoch))
}

function store(type: ClarityType, written: ClarityValue, epoch: Epoch): Stored {
  const value = asStored(type, checked(type, written, epoch)) ?? wrongType(type, written)
  const writtenSize = encodedSize(written)
  return { value, writtenSize, size: value === written || epoch < 2.4 ? writtenSize : encodedSize(value) }
}

function depthOf({ kind, value }: ClarityValue): number {
  if (kind === 'some' || kind === 'ok' || kind === 'err') return 1 + depthOf(value)
  return kind === 'list' || kind === 'tuple' ? 1 + value.reduce((most, item) => Math.max(most, depthOf(item)), 0) : 1
}

/** Before epoch 2.4 the chain could write what it could not read back: undeclared tuple fields, and deep values. */
function load(stored: Stored | undefined, epoch: Epoch): Stored | undefined {
  if (epoch >= 2.4 || !stored) return stored
  if (encodedSize(stored.value) === stored.size && depthOf(stored.value) <= MAX_ARGUMENT_DEPTH) return stored
  return halt('Internal', 'the stored value cannot be decoded as its declared type')
}

/** A `define-data-var`. */
export class DataVariable {
  readonly type: ClarityType
  readonly #cell: Cell<Stored | undefined>

  constructor(journal: Journal, type: ClarityType) {
    this.type = type
    this.#cell = new Cell<Stored | undefined>(journal, undefined)
  }

  /** Absent in the blocks before the deploy, which `at-block` can visit. */
  read(epoch: Epoch = LATEST_EPOCH): Stored | undefined {
    return load(this.#cell.get(), epoch)
  }

  write(value: ClarityValue, epoch: Epoch = LATEST_EPOCH): Stored {
    const stored = store(this.type, value, epoch)
    this.#cell.set(stored)
    return stored
  }
}

const DELETED: Stored = { value: NONE, size: 1, writtenSize: 1 }

/** A `define-map`. Each entry is an optional, because the chain deletes by writing `none`, and charges to read it. */
export class DataMap {
  readonly keyType: ClarityType
  readonly valueType: ClarityType
  readonly #entries: Table<string, Stored>

  constructor(journal: Journal, keyType: ClarityType, valueType: ClarityType) {
    this.keyType = keyType
    this.valueType = valueType
    this.#entries = new Table(journal)
  }

  read(key: ClarityValue, epoch: Epoch = LATEST_EPOCH): Stored | undefined {
    return load(this.#entries.get(keyOf(this.keyType, key, epoch)), epoch)
  }

  write(key: ClarityValue, value: ClarityValue, epoch: Epoch = LATEST_EPOCH): Stored {
    const id = keyOf(this.keyType, key, epoch)
    const stored = store(optionalType(this.valueType), someValue(value), epoch)
    this.#entries.set(id, stored)
    return stored
  }

  /** Gives `undefined`, and writes nothing, where the key has a value. */
  insert(key: ClarityValue, value: ClarityValue, epoch: Epoch = LATEST_EPOCH): Stored | undefined {
    checked(this.valueType, value, epoch)
    return this.read(key, epoch)?.value.kind === 'some' ? undefined : this.write(key, value, epoch)
  }

  /** Gives `undefined`, and writes nothing, where the key has no value. */
  delete(key: ClarityValue, epoch: Epoch = LATEST_EPOCH): Stored | undefined {
    if (this.read(key, epoch)?.value.kind !== 'some') return undefined
    this.#entries.set(keyOf(this.keyType, key, epoch), DELETED)
    return DELETED
  }
}

/** A `define-fungible-token`. */
export class FungibleToken {
  /** `ADDRESS.contract::name` */
  readonly asset: string
  readonly maxSupply: bigint | undefined
  /** Absent in the blocks before the deploy. */
  readonly supply: Cell<bigint | undefined>
  readonly balances: Table<string, bigint>

  constructor(journal: Journal, asset: string, maxSupply: bigint | undefined) {
    this.asset = asset
    this.maxSupply = maxSupply
    this.supply = new Cell<bigint | undefined>(journal, undefined)
    this.balances = new Table(journal)
    this.supply.set(0n)
  }

  balanceOf(owner: string): bigint {
    return this.balances.get(owner) ?? 0n
  }
}

/** A `define-non-fungible-token`. */
export class NonFungibleToken {
  /** `ADDRESS.contract::name` */
  readonly asset: string
  readonly type: ClarityType
  /** By `keyOf(type, id)`. */
  readonly tokens: Table<string, { readonly id: ClarityValue; readonly owner: string }>

  constructor(journal: Journal, asset: string, type: ClarityType) {
    this.asset = asset
    this.type = type
    this.tokens = new Table(journal)
  }

  ownerOf(id: ClarityValue, epoch: Epoch = LATEST_EPOCH): string | undefined {
    return this.tokens.get(keyOf(this.type, id, epoch))?.owner
  }

  /** Without an owner, the token is burned. */
  assign(id: ClarityValue, owner: string | undefined): void {
    if (owner === undefined) this.tokens.delete(valueKey(id))
    else this.tokens.set(valueKey(id), { id, owner })
  }
}

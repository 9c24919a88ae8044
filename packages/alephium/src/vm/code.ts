import { toHex } from '@quoin/serialization'
import {
  type Contract,
  decodeContract,
  encodeContract,
  encodeMethod,
  hash,
  type Method,
} from '@quoin/serialization/ralph/internal'

/** A contract's code, with what is worked out from it once. Get one from `codeOf` or `decodeCode`. */
export class Code implements Contract {
  readonly fieldLength: number
  readonly methods: readonly Method[]
  /** The code that this is a test's variant of, which source maps know it by. Otherwise itself. */
  readonly original: Code
  #bytecode: Uint8Array | undefined
  #hash: Uint8Array | undefined
  #hashHex: string | undefined
  #methodsSize: number | undefined
  readonly #exposed = new Map<number, Code>()

  constructor({ fieldLength, methods }: Contract, original?: Code) {
    this.fieldLength = fieldLength
    this.methods = methods
    this.original = original ?? this
  }

  get bytecode(): Uint8Array {
    this.#bytecode ??= encodeContract(this)
    return this.#bytecode
  }

  get hash(): Uint8Array {
    this.#hash ??= hash(this.bytecode)
    return this.#hash
  }

  get hashHex(): string {
    this.#hashHex ??= toHex(this.hash)
    return this.#hashHex
  }

  /** The bytes that loading the contract pays for. */
  get methodsSize(): number {
    this.#methodsSize ??= this.methods.reduce((size, method) => size + encodeMethod(method).length, 0)
    return this.#methodsSize
  }

  /** The same code with one method made public, which is how the node tests a private one. */
  exposing(index: number): Code {
    const method = this.methods[index]
    if (!method || method.isPublic) return this
    let code = this.#exposed.get(index)
    if (!code) {
      const methods = this.methods.with(index, { ...method, isPublic: true })
      code = new Code({ fieldLength: this.fieldLength, methods }, this)
      this.#exposed.set(index, code)
    }
    return code
  }
}

const byContract = new WeakMap<Contract, Code>()

/** The code of a compiled contract: the same object for the same contract. */
export function codeOf(contract: Contract): Code {
  if (contract instanceof Code) return contract
  let code = byContract.get(contract)
  if (!code) {
    code = new Code(contract)
    byContract.set(contract, code)
  }
  return code
}

const RECENT_CODES = 256
const byBytecode = new Map<string, Code>()

/** Decodes bytecode as the node does, remembering recent results. Throws `INVALID_BYTES`. */
export function decodeCode(bytecode: Uint8Array): Code {
  const key = toHex(bytecode)
  const code = byBytecode.get(key) ?? new Code(decodeContract(bytecode, { lenient: true }))
  byBytecode.delete(key)
  byBytecode.set(key, code)
  for (const oldest of byBytecode.keys()) {
    if (byBytecode.size <= RECENT_CODES) break
    byBytecode.delete(oldest)
  }
  return code
}

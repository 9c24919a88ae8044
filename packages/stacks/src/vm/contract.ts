import { sha512_256 } from '@noble/hashes/sha2.js'
import { type ClarityValue, type PrincipalValue, principalValue, sanitize } from '@quoin/serialization/clarity/internal'
import { isReserved } from '../language/names.js'
import type { Program, Trait } from '../language/program.js'
import type { UserFunction } from './functions.js'
import type { DataMap, DataVariable, FungibleToken, NonFungibleToken } from './storage.js'

/** A contract on the chain. Its deploy fills these tables one definition at a time, and they never change after. */
export class Contract {
  readonly id: string
  readonly principal: PrincipalValue
  readonly program: Program
  readonly constants = new Map<string, ClarityValue>()
  readonly functions = new Map<string, UserFunction>()
  readonly variables = new Map<string, DataVariable>()
  readonly maps = new Map<string, DataMap>()
  readonly fungibleTokens = new Map<string, FungibleToken>()
  readonly nonFungibleTokens = new Map<string, NonFungibleToken>()
  readonly traits = new Map<string, Trait>()
  /** As `ADDRESS.contract.trait`. */
  readonly implementedTraits = new Set<string>()
  /** The bytes of its source and of its constants, which every call pays to load. */
  size: number
  /** True until the last top-level form has run. */
  deploying = true
  #hash: Uint8Array | undefined
  #sound: boolean | undefined

  constructor(program: Program) {
    this.id = program.id
    this.principal = principalValue(program.id)
    this.program = program
    this.size = this.#sourceBytes().length
  }

  /** What `contract-hash?` gives. */
  get hash(): Uint8Array {
    this.#hash ??= sha512_256(this.#sourceBytes())
    return this.#hash
  }

  /** Takes over the definitions and storage of an earlier stage of the same contract. */
  inherit(earlier: Contract): void {
    const copy = <Value>(from: Map<string, Value>, to: Map<string, Value>) => {
      for (const [name, value] of from) to.set(name, value)
    }
    copy(earlier.constants, this.constants)
    copy(earlier.functions, this.functions)
    copy(earlier.variables, this.variables)
    copy(earlier.maps, this.maps)
    copy(earlier.fungibleTokens, this.fungibleTokens)
    copy(earlier.nonFungibleTokens, this.nonFungibleTokens)
    copy(earlier.traits, this.traits)
  }

  /** From epoch 3.4 loading a contract sanitises its constants, which a list of mixed traits does not survive. */
  get hasSoundConstants(): boolean {
    this.#sound ??= [...this.constants.values()].every((value) => sanitize(value.type, value))
    return this.#sound
  }

  /** Whether a built-in or an earlier definition has this name. */
  uses(name: string): boolean {
    const { constants, functions, variables, maps, fungibleTokens, nonFungibleTokens, traits } = this
    const tables = [constants, functions, variables, maps, fungibleTokens, nonFungibleTokens, traits]
    return isReserved(name, this.program.version) || tables.some((table) => table.has(name))
  }

  #sourceBytes(): Uint8Array {
    return new TextEncoder().encode(this.program.source.text)
  }
}

import { ALREADY_REPORTED, fail } from '../problems.js'
import type {
  ConstantDefinition,
  FunctionDefinition,
  FungibleTokenDefinition,
  MapDefinition,
  NonFungibleTokenDefinition,
  Trait,
  TraitId,
  VariableDefinition,
} from '../program.js'
import { suggestion } from '../spellings.js'
import type { Atom } from '../syntax.js'
import { traitKey } from '../trait-aliases.js'
import type { ClarityVersion } from '../versions.js'

/** What the contract under check has defined so far. */
export class ContractScope {
  readonly functions = new Map<string, FunctionDefinition>()
  readonly constants = new Map<string, ConstantDefinition>()
  readonly variables = new Map<string, VariableDefinition>()
  readonly maps = new Map<string, MapDefinition>()
  readonly fungibleTokens = new Map<string, FungibleTokenDefinition>()
  readonly nonFungibleTokens = new Map<string, NonFungibleTokenDefinition>()
  /** The traits that other contracts can import. */
  readonly traits = new Map<string, Trait>()
  /** Names whose definition has a problem. */
  readonly broken = new Set<string>()
  readonly #id: string
  readonly #version: ClarityVersion
  readonly #taken = new Set<string>()
  readonly #traitsByKey = new Map<string, Trait>()

  constructor(id: string, version: ClarityVersion) {
    this.#id = id
    this.#version = version
  }

  /** Refuses a name for a definition, a parameter or a local. */
  checkFree(atom: Atom): void {
    const { name } = atom
    if (this.#taken.has(name)) fail('name-in-use', atom, `\`${name}\` is already defined in this contract`)
    if (name === 'block-height' && this.#version >= 3) fail('name-in-use', atom, '`block-height` is a reserved word')
  }

  claim(atom: Atom): void {
    this.checkFree(atom)
    this.#taken.add(atom.name)
  }

  /** Clarity 1 files a trait under its original name alone, so an import can be re-exported, or replace another. */
  addTrait(alias: Atom, id: TraitId, trait: Trait): void {
    if (this.#version >= 3) this.checkFree(alias)
    this.#taken.add(this.#version === 1 ? id.name : alias.name)
    this.#traitsByKey.set(traitKey(id), trait)
    if (this.#version === 1 || id.contract === this.#id) this.traits.set(id.name, trait)
  }

  /** A trait that this contract has defined or imported. */
  trait(id: TraitId): Trait | undefined {
    return this.#version === 1 ? this.traits.get(id.name) : this.#traitsByKey.get(traitKey(id))
  }

  /** Looks a name up in one of the tables. `what` completes "There is no …". */
  find<Definition>(table: ReadonlyMap<string, Definition>, atom: Atom, what: string): Definition {
    const definition = table.get(atom.name)
    if (definition) return definition
    if (this.broken.has(atom.name)) throw ALREADY_REPORTED
    return fail('unknown-name', atom, `There is no ${what} \`${atom.name}\``, suggestion(atom.name, table.keys()))
  }

  /** What to do with a definition that was written where a value belongs. */
  usageOf(name: string): string | undefined {
    if (this.variables.has(name)) return `Read the data variable with \`(var-get ${name})\``
    if (this.maps.has(name)) return `Read the map with \`(map-get? ${name} key)\``
    return this.functions.has(name) ? `Call the function: \`(${name} …)\`` : undefined
  }
}

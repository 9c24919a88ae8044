import { camelCase } from '@quoin/core/adapter'

/** What generated code imports or takes from the global scope, which no contract or struct may hide. */
const TAKEN_IDENTIFIERS = `Abi AbiType Address AddressInput Artifact BytesInput ChainTypes Contract EventOf EventSource
  IntInput NoArgs Record Result Uint8Array`.split(/\s+/)

/** The generator's own files, and the names that Windows keeps for devices. */
const TAKEN_FILES = /^(index|structs|deployments|con|prn|aux|nul|com\d|lpt\d)$/i
const MAX_FILE_NAME = 128

/** An order that does not depend on the machine's locale. */
export function byText(left: string, right: string): number {
  return left < right ? -1 : Number(left > right)
}

function capitalized(text: string): string {
  return (text.charAt(0).toUpperCase() + text.slice(1)).replace(/^(?![A-Z])/, '_')
}

function pascalCase(name: string): string {
  return capitalized(/^[A-Z]\w*$/.test(name) ? name : camelCase(name).replace(/\W/g, '_'))
}

/** Gives out the identifiers and file names of one output folder, each once. */
export class Names {
  readonly #identifiers = new Set(TAKEN_IDENTIFIERS)
  readonly #files = new Set<string>()

  /** `wanted`, with underscores after it if that is taken. */
  identifier(wanted: string): string {
    let name = wanted
    while (this.#identifiers.has(name)) name += '_'
    this.#identifiers.add(name)
    return name
  }

  /**
   * A PascalCase identifier for each name. Names that would share one stay as near their spelling as an identifier
   * can: `pool-1` and `pool1` give `Pool_1` and `Pool1`. One that generated code needs gets `suffix`.
   */
  typeNames(names: readonly string[], suffix: string): string[] {
    const uses = new Map<string, number>()
    for (const name of new Set(names)) uses.set(pascalCase(name), (uses.get(pascalCase(name)) ?? 0) + 1)
    return names.map((name) => {
      const wanted = uses.get(pascalCase(name)) === 1 ? pascalCase(name) : capitalized(name.replace(/\W/g, '_'))
      return this.identifier(TAKEN_IDENTIFIERS.includes(wanted) ? wanted + suffix : wanted)
    })
  }

  /** A file name without its ending, which is distinct even where the file system ignores case. */
  file(name: string): string {
    let file = name.replace(/[^\w-]/g, '_').slice(0, MAX_FILE_NAME) || '_'
    while (TAKEN_FILES.test(file) || this.#files.has(file.toLowerCase())) file += '_'
    this.#files.add(file.toLowerCase())
    return file
  }
}

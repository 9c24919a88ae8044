import { type Abi, type AbiFunction, type Artifact, toRecord } from '@quoin/core/adapter'
import type { Frame } from '@quoin/core/engine'
import { fromHex, QuoinError } from '@quoin/serialization'
import type { Script, Value } from '@quoin/serialization/ralph/internal'
import { contractAddressOf } from '../client/addresses.js'
import { ralphCodeOf } from '../client/artifact-plan.js'
import { nativeOf, plainValue, unflatten } from '../client/convert.js'
import type { SourceMap } from '../project/code.js'
import { type Code, type DescribedCall, type Describer, decodeCode, type Place } from '../vm/index.js'
import { spansOf } from './source-spans.js'

interface Known {
  readonly abi: Abi
  readonly sourceMap: SourceMap | undefined
}

/** The script of one transaction, under the name that its trace shows. */
export interface NamedScript {
  readonly script: Script
  readonly frame: Omit<Frame, 'address'>
  readonly sourceMap?: SourceMap | undefined
}

const debugCodes = new WeakMap<Artifact, Code>()

/** The code that a devnet runs: it keeps `emit Debug`, and has a method for each inline function. */
export function debugCodeOf(artifact: Artifact): Code {
  let code = debugCodes.get(artifact)
  if (!code) {
    const compiled = ralphCodeOf(artifact, 'contract')
    code = decodeCode(fromHex((compiled.debug ?? compiled).bytecode))
    debugCodes.set(artifact, code)
  }
  return code
}

/** Values that are not of their declared type are still worth showing. */
function shown(type: AbiFunction['output'] | undefined, values: readonly Value[]): unknown {
  try {
    if (type) return unflatten(type, values, '')
  } catch (error) {
    if (!(error instanceof QuoinError)) throw error
  }
  return values.map(plainValue)
}

/** What is known of code by its hash: the chain itself keeps neither names nor types. It is no part of the state. */
export class Catalog {
  readonly #byHash = new Map<string, Known>()

  learn(artifact: Artifact): void {
    const code = ralphCodeOf(artifact, 'contract')
    for (const { codeHash, sourceMap } of [code, code.debug ?? code])
      this.#byHash.set(codeHash, { abi: artifact.abi, sourceMap })
  }

  /** For a contract that came by another way than its deploy function. */
  learnAbi(abi: Abi): void {
    for (const codeHash of [abi.codeId, Object(abi.native).debugCodeHash]) {
      if (codeHash && !this.#byHash.has(codeHash)) this.#byHash.set(codeHash, { abi, sourceMap: undefined })
    }
  }

  abiOf(code: Code): Abi | undefined {
    return this.#byHash.get(code.original.hashHex)?.abi
  }

  /** What recognises code among a client's callees: the hash of its release form. */
  codeIdOf(code: Code): string {
    return this.abiOf(code)?.codeId ?? code.original.hashHex
  }

  #describe(
    { code, contractId, method }: Place,
    args: readonly Value[],
    root?: NamedScript,
  ): DescribedCall | undefined {
    const withLines = (frame: Frame, map: SourceMap | undefined, fn?: AbiFunction): DescribedCall => {
      const spans = map && spansOf(map, code.methods)
      return {
        frame: spans ? { ...frame, outline: () => spans.outline } : frame,
        spanAt: (instruction) => spans?.byMethod[method]?.[instruction],
        decodeReturns: (returns) => (fn || returns.length > 0 ? shown(fn?.output, returns) : undefined),
      }
    }
    const positional = { ...args.map(plainValue) }
    if (code === root?.script) {
      const inner = method > 0 && { function: root.sourceMap?.methods[method]?.name ?? `#${method}`, args: positional }
      return withLines({ ...root.frame, address: undefined, ...inner }, root.sourceMap)
    }
    const known = 'original' in code ? this.#byHash.get(code.original.hashHex) : undefined
    if (!known || contractId === undefined) return undefined
    const fn = known.abi.functions.find((each) => nativeOf(each).index === method)
    const values = fn && shown({ kind: 'tuple', items: fn.inputs.map(({ type }) => type) }, args)
    const frame = {
      contract: known.abi.name,
      address: contractAddressOf(contractId),
      function: fn?.name ?? `#${method}`,
      args: fn && Array.isArray(values) ? toRecord(fn.inputs, values) : positional,
    }
    return withLines(frame, known.sourceMap, fn)
  }

  describer(root?: NamedScript): Describer {
    return {
      call: (place, args) => this.#describe(place, args, root),
      event: (payload) => ({ address: contractAddressOf(payload.contractId), payload }),
    }
  }
}

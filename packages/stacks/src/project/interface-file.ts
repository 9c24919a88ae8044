import { isRecord, type Json } from '@quoin/core/adapter'
import {
  baseName,
  type Diagnostic,
  diagnose,
  type Files,
  type ProjectContract,
  readSource,
  Source,
} from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { abiFromInterface } from '../language/abi/from-interface.js'
import { contractIdOf, nameIn } from './ids.js'

/** Whether a file looks like a contract's interface, well formed or not. */
export function isInterfaceFile(files: Files, path: string): boolean {
  const source = path.endsWith('.json') ? readSource(files, path) : undefined
  return source instanceof Source && /"non_fungible_tokens\\?"/.test(source.text)
}

/** Reads a node's interface JSON, or an indexer's contract, which holds it as text. A file named `ADDRESS.name.json` gives the address. */
export function readInterfaceFile(files: Files, path: string): ProjectContract | Diagnostic {
  const source = readSource(files, path)
  if (!(source instanceof Source)) return source
  try {
    const document: Json = JSON.parse(source.text)
    const { abi: inner, contract_id: stated } = isRecord(document) ? document : {}
    const native: Json = typeof inner === 'string' ? JSON.parse(inner) : document
    const stem = baseName(path).replace(/(\.(abi|interface))?\.json$/, '')
    const address = contractIdOf(typeof stated === 'string' ? stated : stem)
    const name = address === undefined ? stem : nameIn(address)
    return { name, file: path, abi: abiFromInterface(name, native), native, dependsOn: [], ...(address && { address }) }
  } catch (error) {
    if (error instanceof SyntaxError)
      return diagnose('error', 'invalid-abi', `The file is not JSON: ${error.message}`, path)
    if (error instanceof QuoinError) return diagnose('error', 'invalid-abi', error.message, path)
    throw error
  }
}

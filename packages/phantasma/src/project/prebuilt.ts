import { baseName, type Files, MAX_FILE_BYTES, type ProjectContract } from '@quoin/core/engine'
import { QuoinError, toHex } from '@quoin/serialization'
import { type ContractInterface, decodeInterface, encodeInterface } from '@quoin/serialization/phantasma/internal'
import { NFT_PROPERTIES, symbolProblem } from '../language/live-chain.js'
import { abiOfInterface } from './abi.js'
import type { TombCode } from './code.js'

const tooLarge = (path: string): string => `${baseName(path)} is larger than ${MAX_FILE_BYTES} bytes`

/** What a .abi file holds, or why it cannot be read. */
export function readInterface(files: Files, path: string): ContractInterface | string {
  const bytes = files.read(path)
  if (!bytes) return `There is no file ${baseName(path)}`
  if (bytes.length > MAX_FILE_BYTES) return tooLarge(path)
  try {
    return decodeInterface(bytes)
  } catch (error) {
    if (error instanceof QuoinError) return `${baseName(path)} is not a Phantasma ABI: ${error.message}`
    throw error
  }
}

/** A token's symbol is in upper case, and a contract's name in lower. */
export function contractNameOf(file: string): string {
  const name = file.slice(0, -'.abi'.length)
  return symbolProblem(name) ? name.toLowerCase() : name
}

/** The compilers also write a .abi for each script, description and NFT series, and none of those is called by name. */
function isContract({ methods, events }: ContractInterface): boolean {
  const takesId = (wanted: string): boolean =>
    methods.some(({ name, parameters }) => name === wanted && parameters[0]?.name === 'tokenID')
  return methods.length + events.length > 0 && !NFT_PROPERTIES.every(takesId)
}

/** The contract of a .abi file, or why it cannot be read. With its .pvm beside it, it can also be deployed. */
export function readPrebuilt(files: Files, file: string): ProjectContract | string | undefined {
  const abi = readInterface(files, file)
  if (typeof abi === 'string') return abi
  if (!isContract(abi)) return undefined
  const name = contractNameOf(baseName(file))
  const scriptFile = file.replace(/abi$/, 'pvm')
  const script = files.read(scriptFile)
  if (script && script.length > MAX_FILE_BYTES) return tooLarge(scriptFile)
  const native = { script: script ? toHex(script) : '', abi: toHex(encodeInterface(abi)) }
  const code: TombCode = { version: 1, kind: symbolProblem(name) ? 'contract' : 'token', ...native }
  return { name, file, abi: abiOfInterface(name, abi), native, dependsOn: [], ...(script && { code }) }
}

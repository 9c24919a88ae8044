import type { ByteReader } from '../bytes.js'
import { ByteWriter } from '../bytes.js'
import { readInt, readList, writeInt, writeList } from './compact.js'
import { type DecodeOptions, decodeWith, encodeWith, invalidValue, LenientReader } from './framing.js'
import { readInstruction, writeInstruction } from './instruction.js'
import { type Method, writeMethodHeader } from './method.js'
import { isStateful } from './opcodes.js'
import { readMethodHeader } from './read-method.js'

export interface Contract {
  /** Immutable and mutable fields together, flattened. */
  readonly fieldLength: number
  readonly methods: readonly Method[]
}

/** A TxScript or an AssetScript. Its first method is the entry. */
export interface Script {
  readonly methods: readonly Method[]
}

function writeMethod(writer: ByteWriter, method: Method): void {
  writeMethodHeader(writer, method)
  for (const instruction of method.instructions) writeInstruction(writer, instruction)
}

function readMethod(reader: ByteReader): Method {
  return Object.assign(readMethodHeader(reader), { instructions: readList(reader, readInstruction) })
}

export function encodeMethod(method: Method): Uint8Array {
  return encodeWith(writeMethod, method)
}

export function decodeMethod(bytes: Uint8Array, options?: DecodeOptions): Method {
  return decodeWith(readMethod, bytes, options)
}

/** Whether a method's counts make sense. The chain checks a script's as it decodes, and a contract's as it is created. */
export function isWellFormed(method: Method): boolean {
  return method.argsLength >= 0 && method.localsLength >= method.argsLength && method.returnLength >= 0
}

/** A contract lists where each method ends, then the methods. */
function writeContract(writer: ByteWriter, contract: Contract): void {
  const body = new ByteWriter(1024)
  const ends = contract.methods.map((method) => {
    writeMethod(body, method)
    return body.length
  })
  writeInt(writer, contract.fieldLength)
  writeList(writer, ends, writeInt)
  writer.bytes(body.finish())
}

export function readContract(reader: ByteReader): Contract {
  const fieldLength = readInt(reader)
  const ends = readList(reader, readInt)
  const start = reader.offset
  const methods = ends.map((end, index) => {
    const method = readMethod(reader)
    const found = reader.offset - start
    // The node lets the last method claim more bytes than there are.
    const overstated = reader instanceof LenientReader && end > found && reader.remaining === 0
    if (found !== end && !overstated)
      throw reader.fail(`method ${index} ends at ${found}, but the contract says ${end}`)
    return method
  })
  return { fieldLength, methods }
}

export function encodeContract(contract: Contract): Uint8Array {
  return encodeWith(writeContract, contract)
}

export function decodeContract(bytes: Uint8Array, options?: DecodeOptions): Contract {
  return decodeWith(readContract, bytes, options)
}

function scriptProblem({ methods }: Script): string | undefined {
  if (!methods[0]?.isPublic) return 'a script must start with a public method'
  const index = methods.findIndex((method) => !isWellFormed(method))
  return index < 0 ? undefined : `method ${index} has impossible counts of arguments, locals or returns`
}

export function writeScript(writer: ByteWriter, script: Script): void {
  const problem = scriptProblem(script)
  if (problem) throw invalidValue(problem)
  writeList(writer, script.methods, writeMethod)
}

export function readScript(reader: ByteReader): Script {
  const script = { methods: readList(reader, readMethod) }
  const problem = scriptProblem(script)
  if (problem) throw reader.fail(problem)
  return script
}

/** Reads a script that unlocks an asset, which can reach neither contracts nor approved assets. */
export function readAssetScript(reader: ByteReader): Script {
  const script = readScript(reader)
  for (const method of script.methods) {
    if (method.usePreapprovedAssets) throw reader.fail('an asset script cannot use preapproved assets')
    const stateful = method.instructions.find(({ op }) => isStateful(op))
    if (stateful) throw reader.fail(`an asset script cannot use ${stateful.op}`)
  }
  return script
}

export function encodeScript(script: Script): Uint8Array {
  return encodeWith(writeScript, script)
}

export function decodeScript(bytes: Uint8Array, options?: DecodeOptions): Script {
  return decodeWith(readScript, bytes, options)
}

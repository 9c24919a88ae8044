import {
  type Artifact,
  type Invocation,
  type Options,
  type Signer,
  type StateQuery,
  type TransactionRequest,
  toAddress,
  toAmount,
} from '@quoin/core/adapter'
import { fromHex, QuoinError } from '@quoin/serialization'
import {
  contractAddress,
  NULL_ADDRESS,
  VM_TYPES,
  type VMObject,
  vmAddress,
  vmBytes,
  vmNumber,
  vmString,
} from '@quoin/serialization/phantasma/internal'
import { dialect } from './dialect.js'
import { REGISTERS } from './opcodes.js'
import { ScriptBuilder } from './script.js'
import { type FunctionNative, nativeOf, resultOf, type StateNative, toObject } from './shapes.js'

/** What a client needs of an artifact's `code`. */
export type Deployable = {
  readonly kind: 'contract' | 'token' | 'script'
  readonly script: string
  readonly abi: string
}

const deployableOf = ({ code }: Artifact): Deployable => code as Deployable

const addresses = new Map<string, string>()

/** The chain calls a contract by its name, which is in its code and decides its address. */
function nameOf({ abi: { name }, address }: Pick<Invocation, 'abi' | 'address'>): string {
  const expected = addresses.get(name) ?? contractAddress(name)
  addresses.set(name, expected)
  if (address === expected) return name
  throw new QuoinError('INVALID_ADDRESS', `The contract ${name} can only be at ${expected}, not at ${address}`, {})
}

export function writeCall(script: ScriptBuilder, call: Invocation): ScriptBuilder {
  const { inputs } = nativeOf<FunctionNative>(call.fn)
  return script.call(
    nameOf(call),
    call.fn.name,
    inputs.map((shape, index) => toObject(shape, call.args[index])),
  )
}

/** The contract, the field and the key of a query, as the storage interops take them. */
export function storageArguments(query: StateQuery): VMObject[] {
  const { key } = nativeOf<StateNative>(query.state)
  return [vmString(nameOf(query)), vmString(query.state.name), ...(key ? [toObject(key, query.key)] : [])]
}

/** The VM type in which to read a stored value. */
export function storedType({ value }: StateNative): VMObject {
  return vmNumber(
    VM_TYPES.findIndex(
      (type) => type === (typeof value === 'string' && value !== 'Hash' && value !== 'Any' ? value : 'Bytes'),
    ),
  )
}

/** A request as the script of a transaction. */
export interface Intent {
  readonly script: Uint8Array
  readonly needsWork: boolean
  readonly witnesses: readonly Signer[]
  /** The contract that it deploys. */
  readonly address: string | undefined
  /** What it returns, where the stack tells. */
  readonly output: FunctionNative | undefined
}

function writeDeploy(script: ScriptBuilder, from: VMObject, artifact: Artifact, { upgrade = false }: Options): void {
  if (typeof upgrade !== 'boolean')
    throw new QuoinError('INVALID_OPTION', 'upgrade must be a boolean', { option: 'upgrade' })
  const code = deployableOf(artifact)
  const bytes = [vmBytes(fromHex(code.script)), vmBytes(fromHex(code.abi))]
  if (code.kind === 'token' && !upgrade) script.interop('Nexus.CreateToken', [from, ...bytes])
  else
    script.interop(upgrade ? 'Runtime.UpgradeContract' : 'Runtime.DeployContract', [
      from,
      vmString(artifact.abi.name),
      ...bytes,
    ])
}

function witnessesOf(request: TransactionRequest, { witnesses = [] }: Options): readonly Signer[] {
  if (Array.isArray(witnesses) && witnesses.every((each) => each?.provider?.chain === 'phantasma')) {
    return [...witnesses, ...(request.kind === 'batch' ? request.cosigners : [])]
  }
  throw new QuoinError('INVALID_OPTION', 'witnesses must be a list of signers', { option: 'witnesses' })
}

export function intentOf(sender: string, request: TransactionRequest, options: Options): Intent {
  const from = vmAddress(sender)
  const gasPrice = toAmount(options.gasPrice ?? 100_000, 'gasPrice', 64)
  const gasLimit = toAmount(options.gasLimit ?? 100_000, 'gasLimit', 48)
  const script = new ScriptBuilder().call('gas', 'AllowGas', [
    from,
    vmAddress(toAddress(options.gasTarget ?? NULL_ADDRESS, dialect, 'gasTarget')),
    vmNumber(gasPrice),
    vmNumber(gasLimit),
  ])
  let output: FunctionNative | undefined
  let subroutine: Uint8Array | undefined
  if (request.kind === 'call') {
    writeCall(script, request.call)
    output = nativeOf(request.call.fn)
  } else if (request.kind === 'batch') for (const call of request.calls) writeCall(script, call)
  else if (request.kind === 'deploy') writeDeploy(script, from, request.artifact, options)
  else if (request.kind === 'transfer') {
    script.interop('Runtime.TransferTokens', [
      from,
      vmAddress(request.to),
      vmString(request.asset),
      vmNumber(request.amount),
    ])
  } else {
    output = nativeOf<FunctionNative>(request.artifact.abi)
    subroutine = fromHex(deployableOf(request.artifact).script)
    script
      .push(output.inputs.map((shape, index) => toObject(shape, request.fields[index])))
      .op('CALL', REGISTERS, ...subroutine.subarray(1, OPENING_JUMP))
  }
  const main = script.call('gas', 'SpendGas', [from]).finish()
  return {
    script: subroutine ? around(subroutine, main) : main,
    needsWork: request.kind === 'deploy' || request.kind === 'script',
    witnesses: witnessesOf(request, options),
    address: request.kind === 'deploy' ? contractAddress(request.artifact.abi.name) : undefined,
    output,
  }
}

/** The length of the jump to its own code with which a compiled script starts. */
const OPENING_JUMP = 3

/** Jumps are absolute, so a script stays first. Its opening jump is pointed at the code that pays for it and calls it. */
function around(subroutine: Uint8Array, main: Uint8Array): Uint8Array {
  const { length } = subroutine
  if (length > 0x7fff)
    throw new QuoinError('INVALID_ARGUMENT', 'A script that is sent is at most 32,767 bytes', { path: '' })
  return new ScriptBuilder()
    .op('JMP', length & 0xff, length >> 8)
    .raw(subroutine.subarray(OPENING_JUMP))
    .raw(main)
    .finish()
}

export function returnedBy({ output }: Pick<Intent, 'output'>, stack: readonly VMObject[]): unknown {
  return output && resultOf(output, stack)
}

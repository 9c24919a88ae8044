import { type Artifact, isRecord, type Options, type TransactionRequest } from '@quoin/core/adapter'
import { unsupported } from '@quoin/serialization'
import { type Guard, guardOf } from './allow.js'
import { toArguments } from './convert.js'
import { STX } from './dialect.js'
import { addressOption, invalidOption, u64Option } from './options.js'
import { checkContractName, checkSource, checkU64, invalidTransaction } from './transaction/rules.js'
import { CLARITY_VERSIONS, MEMO_LENGTH, type Payload } from './transaction/types.js'

/** What a write asks for, with every option checked. The devnet and each signer start from this. */
export interface Intent extends Guard {
  readonly payload: Payload
  readonly fee: bigint | undefined
  readonly nonce: bigint | undefined
  readonly sponsor: string | undefined
  /** The contract that a deploy makes. */
  readonly address: string | undefined
}

function memoOf(memo: unknown = ''): Uint8Array {
  const bytes = typeof memo === 'string' ? new TextEncoder().encode(memo) : memo
  if (bytes instanceof Uint8Array && bytes.length <= MEMO_LENGTH) return new Uint8Array(bytes)
  throw invalidOption('memo', `expected text or bytes, ${MEMO_LENGTH} bytes at most`)
}

function deployOf({ abi, code }: Artifact, options: Options): Payload & { readonly kind: 'deploy' } {
  const stored: Readonly<Record<string, unknown>> = isRecord(code) ? code : {}
  if (typeof stored.source !== 'string') throw invalidTransaction(`the artifact of ${abi.name} has no Clarity source`)
  const { name = abi.codeId ?? abi.name, clarityVersion: version = stored.version } = options
  if (typeof name !== 'string') throw invalidOption('name', 'expected a string')
  const clarityVersion = CLARITY_VERSIONS.find((known) => known === version)
  if (version !== undefined && !clarityVersion)
    throw invalidOption('clarityVersion', `expected one of ${CLARITY_VERSIONS.join(', ')}`)
  return { kind: 'deploy', name: checkContractName(name), source: checkSource(stored.source), clarityVersion }
}

function contentOf(from: string, request: TransactionRequest, options: Options): [Payload, Guard, address?: string] {
  if (request.kind !== 'transfer' && options.memo !== undefined)
    throw invalidOption('memo', 'only a transfer of STX has one')
  switch (request.kind) {
    case 'call': {
      const { address, fn, args } = request.call
      return [
        { kind: 'call', contract: address, functionName: fn.name, args: toArguments(fn.inputs, args) },
        guardOf(options, request.call),
      ]
    }
    case 'deploy': {
      const payload = deployOf(request.artifact, options)
      const address = `${from}.${payload.name}`
      return [payload, guardOf(options, { address, abi: request.artifact.abi }), address]
    }
    case 'transfer': {
      if (request.asset !== STX)
        throw unsupported('A plain transfer of a token on Stacks', "call its contract's transfer function")
      const guard = guardOf(options)
      if (guard.postConditions.length > 0)
        throw invalidOption(
          'allow',
          'a transfer of STX moves just its amount, and the chain refuses post-conditions on it',
        )
      return [
        {
          kind: 'transfer',
          recipient: request.to,
          amount: checkU64(request.amount, 'the amount'),
          memo: memoOf(options.memo),
        },
        guard,
      ]
    }
    default:
      throw unsupported(`A ${request.kind} on Stacks`, 'a transaction holds one call, deploy or transfer')
  }
}

/** Checks the options of a write by `from`. Throws `INVALID_OPTION`, `INVALID_TRANSACTION` or `UNSUPPORTED`. */
export function intentOf(from: string, request: TransactionRequest, options: Options): Intent {
  const [payload, { postConditionMode, postConditions }, address] = contentOf(from, request, options)
  const sponsor = options.sponsor === undefined ? undefined : addressOption('sponsor', options.sponsor)
  if (sponsor === from) throw invalidOption('sponsor', 'the sender cannot be its own sponsor')
  const fee = options.fee === undefined ? undefined : u64Option('fee', options.fee)
  const nonce = options.nonce === undefined ? undefined : u64Option('nonce', options.nonce)
  return { payload, postConditionMode, postConditions, fee, nonce, sponsor, address }
}

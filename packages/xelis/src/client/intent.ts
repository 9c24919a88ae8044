import {
  type Artifact,
  checkOptionNames,
  type Options,
  type TransactionRequest,
  toAddress,
  toAmount,
} from '@quoin/core/adapter'
import { fromHex, QuoinError, unsupported } from '@quoin/serialization'
import { decodeModule, type SilexModule, type SilexValue } from '@quoin/serialization/silex/internal'
import { LIMITS } from '../release/limits.js'
import { toSilex } from './convert.js'
import { dialect } from './dialect.js'
import { isHash, parseAsset } from './names.js'

type Chunks = 'all' | { readonly specific: readonly number[] } | { readonly exclude: readonly number[] }
type Calls = readonly { readonly contract: string; readonly chunk: Chunks }[]

/** Which contracts a transaction lets be called, in the form of the wallet's RPC. */
export type Permission = 'none' | 'all' | { readonly specific: Calls } | { readonly exclude: Calls }

/** What pays for an execution, and what it is handed. */
export interface Funding {
  readonly maxGas: number
  readonly deposits: ReadonlyMap<string, bigint>
}

export interface Transfer {
  readonly to: string
  readonly asset: string
  readonly amount: bigint
}

/** What a transaction is to do. A wallet and the devnet both start from this. */
export type Intent = { readonly fee?: bigint | undefined } & (
  | ({
      readonly kind: 'invoke'
      readonly contract: string
      readonly chunk: number
      readonly args: readonly SilexValue[]
      readonly permission: Permission
    } & Funding)
  /** It has `constructs` exactly if the module has that hook. */
  | { readonly kind: 'deploy'; readonly module: SilexModule; readonly constructs: Funding | undefined }
  | { readonly kind: 'transfer'; readonly transfers: readonly Transfer[] }
)

/** An artifact's `code`. The source is there for traces. */
export type SilexCode = { readonly format: 1; readonly module: string; readonly file: string; readonly source: string }

const DEFAULT_MAX_GAS = 50_000_000
const NO_DEPOSITS: Funding['deposits'] = new Map()

function invalid(option: string, problem: string): QuoinError {
  return new QuoinError('INVALID_OPTION', `${option}: ${problem}`, { option })
}

function listOption(option: string, value: unknown): readonly unknown[] {
  if (Array.isArray(value) && value.length <= 255) return value
  throw invalid(option, 'expected an array of at most 255 items')
}

function depositsOf(attach: unknown): Funding['deposits'] {
  const deposits = new Map<string, bigint>()
  for (const each of listOption('attach', attach).map(Object)) {
    checkOptionNames(each, ['asset', 'amount'], 'attach')
    const [asset, amount] = [parseAsset(each.asset), toAmount(each.amount, 'attach.amount', 64)]
    if (amount === 0n || deposits.has(asset))
      throw invalid('attach', 'each asset is given once, with an amount above 0')
    deposits.set(asset, amount)
  }
  return deposits
}

function fundingOf({ attach, maxGas }: Options): Funding {
  const gas = maxGas === undefined ? DEFAULT_MAX_GAS : Number(toAmount(maxGas, 'maxGas', 64))
  if (gas > LIMITS.gas) throw invalid('maxGas', `the chain allows at most ${LIMITS.gas}`)
  return { maxGas: gas, deposits: attach === undefined ? NO_DEPOSITS : depositsOf(attach) }
}

function permissionOf(option: unknown): Permission {
  if (option === undefined || option === 'all') return option ?? 'none'
  const specific = listOption('permission', option).map((each) => {
    const { contract = each, chunks }: Record<string, unknown> = Object(each)
    const ids =
      chunks === undefined ? undefined : listOption('chunks', chunks).map((id) => Number(toAmount(id, 'chunks', 16)))
    return {
      contract: toAddress(contract, dialect, 'permission', true),
      chunk: ids ? { specific: ids } : ('all' as const),
    }
  })
  if (new Set(specific.map(({ contract }) => contract)).size < specific.length)
    throw invalid('permission', 'a contract is listed twice')
  return { specific }
}

function refuseOptions(options: Options, names: readonly string[], why: string): void {
  const given = names.find((name) => options[name] !== undefined)
  if (given) throw invalid(given, why)
}

const modules = new WeakMap<Artifact, SilexModule>()

export function codeOf({ abi, code }: Artifact): SilexCode {
  const { format, module, file, source }: Record<string, unknown> = Object(code)
  if (format === 1 && typeof module === 'string') return { format, module, file: String(file), source: String(source) }
  throw unsupported(`The format of ${abi.name}'s code`, 'generate its client again')
}

function deployIntent(artifact: Artifact, options: Options, fee: bigint | undefined): Intent {
  const module = modules.get(artifact) ?? decodeModule(fromHex(codeOf(artifact).module))
  modules.set(artifact, module)
  refuseOptions(options, ['permission'], 'a constructor may call every contract')
  const hasHook = module.chunks.some(({ access }) => access.kind === 'hook')
  if (!hasHook) refuseOptions(options, ['attach', 'maxGas'], `${artifact.abi.name} has no constructor`)
  return { kind: 'deploy', module, constructs: hasHook ? fundingOf(options) : undefined, fee }
}

export function intentOf(request: TransactionRequest, options: Options): Intent {
  const fee = options.fee === undefined ? undefined : toAmount(options.fee, 'fee', 64)
  if (request.kind === 'deploy') return deployIntent(request.artifact, options, fee)
  if (request.kind === 'transfer') {
    refuseOptions(options, ['attach', 'maxGas', 'permission'], 'a transfer runs no contract')
    if (isHash(request.to)) throw unsupported('A transfer to a contract', 'call one of its entries with attach')
    const transfer = {
      to: request.to,
      asset: parseAsset(request.asset),
      amount: toAmount(request.amount, 'transfer.amount', 64),
    }
    return { kind: 'transfer', transfers: [transfer], fee }
  }
  if (request.kind !== 'call') throw unsupported(`A ${request.kind} on XELIS`)
  const { address, fn, args } = request.call
  const { maxGas, deposits } = fundingOf(options)
  return {
    kind: 'invoke',
    contract: address,
    chunk: Number(fn.native),
    args: fn.inputs.map(({ type }, index) => toSilex(type, args[index])),
    permission: permissionOf(options.permission),
    maxGas,
    deposits,
    fee,
  }
}

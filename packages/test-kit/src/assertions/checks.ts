import {
  type AddressInput,
  ContractError,
  type ContractEvent,
  type IntInput,
  type NamedError,
  QuoinError,
} from '@quoin/core'
import { type BaseReceipt, camelCase, dialectOf, formatValue, sameValue, toAddress } from '@quoin/core/adapter'
import { toHex } from '@quoin/serialization'
import { accountNames } from '../devnet/accounts.js'
import { formatAsset, formatLabelled } from '../trace/format.js'

/** Whether something held, with what was expected ("to emit …") and what was found. */
export interface Verdict {
  readonly pass: boolean
  readonly expected: string
  readonly found: string
}

/** Any part of a value, given as an argument could be: a signer for an address, a number for a bigint. */
export type Expected<Value> = Value extends bigint
  ? IntInput
  : Value extends Uint8Array
    ? Uint8Array | `0x${string}`
    : Value extends { readonly '~chain': infer Chain extends string }
      ? AddressInput<Chain>
      : Value extends object
        ? { readonly [Key in keyof Value]?: Expected<Value[Key]> }
        : Value

/** A member of `contract.events`. */
export interface EventMember<Data = unknown> {
  readonly name: string
  readonly address: string
  query(): Promise<readonly { readonly data: Data }[]>
}

export type BalanceChanges = readonly (readonly [owner: AddressInput, change: IntInput])[]

/** Signers and contracts as their addresses. */
function plain(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return value
  if ('provider' in value && 'address' in value) return value.address
  if (Array.isArray(value)) return value.map(plain)
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item)]))
}

function matches(actual: unknown, expected: unknown): boolean {
  if (typeof actual === 'bigint' && Number.isSafeInteger(expected)) return actual === BigInt(Number(expected))
  if (actual instanceof Uint8Array) {
    return typeof expected === 'string' ? `0x${toHex(actual)}` === expected.toLowerCase() : sameValue(actual, expected)
  }
  if (typeof actual !== 'object' || typeof expected !== 'object' || !actual || !expected) return actual === expected
  if (Array.isArray(actual) && actual.length !== Object(expected).length) return false
  return Object.entries(expected).every(([key, item]) => key in actual && matches(Reflect.get(actual, key), item))
}

const show = (value: unknown): string => formatLabelled(value, accountNames, 400)

function misuse(problem: string): QuoinError {
  return new QuoinError('INVALID_ARGUMENT', problem, { path: '' })
}

function receiptOf(subject: unknown): BaseReceipt {
  const receipt: BaseReceipt | undefined = Object(subject).receipt ?? subject
  if (Array.isArray(receipt?.movements)) return receipt
  throw misuse(
    `Expected a receipt, got ${subject instanceof Promise ? 'a promise: await it' : formatValue(subject, 80)}`,
  )
}

/** `outcome` is what a call threw, or what it returned. */
export function checkReverts(outcome: unknown, error?: NamedError | string): Verdict {
  if (typeof outcome === 'function') throw misuse("Expected a call's promise, got a function: call it")
  const name = typeof error === 'string' ? error : error?.name
  const expected = `to revert${name === undefined ? '' : ` with ${name}`}`
  if (outcome instanceof ContractError) {
    const byValue =
      typeof error === 'object' && outcome.errorName === undefined && sameValue(outcome.value, error.value)
    const { errorName = '' } = outcome
    // Text may spell the name as the source does, or as `contract.errors` does.
    const byKey = errorName !== '' && camelCase(errorName) === error
    const pass = name === undefined || outcome.errorName === name || byKey || byValue
    return { pass, expected, found: outcome.message }
  }
  // An argument that was refused, or a broken connection, is no revert: it must fail the test as itself.
  if (outcome instanceof Error) throw outcome
  return { pass: false, expected, found: 'it succeeded' }
}

export function checkEmits(subject: unknown, event: EventMember, data?: unknown): Verdict {
  if (!event?.name) throw misuse('Expected a member of contract.events')
  const { events } = receiptOf(subject)
  const wanted = plain(data)
  const isIt = (each: ContractEvent): boolean =>
    each.name === event.name && each.address === event.address && (data === undefined || matches(each.data, wanted))
  const listed = events.map((each) => `\n  ${each.contract ?? each.address} ${each.name} ${show(each.data)}`)
  return {
    pass: events.some(isIt),
    expected: `to emit ${event.name}${data === undefined ? '' : ` ${show(wanted)}`}`,
    found: `it emitted${listed.join('') || ' nothing'}`,
  }
}

const isChange = (row: unknown): boolean =>
  Array.isArray(row) && row.length === 2 && (typeof row[1] === 'bigint' || Number.isSafeInteger(row[1]))

export function checkBalances(subject: unknown, given: string, changes: BalanceChanges): Verdict {
  if (typeof given !== 'string' || !Array.isArray(changes) || changes.length === 0 || !changes.every(isChange)) {
    throw misuse('Expected an asset and a list of [owner, change]')
  }
  const receipt = receiptOf(subject)
  const dialect = dialectOf(receipt)
  if (!dialect) throw misuse('Expected a receipt as a write gives it, not a copy')
  // A mistyped asset or owner changes by nothing, so it must not get as far as the comparison.
  const asset = dialect.parseAsset?.(given) ?? given
  const moved = receipt.movements.filter((movement) => movement.asset === asset)
  const rows = changes.map(([owner, change], index) => {
    const address = toAddress(owner, dialect, `The owner of change ${index}`)
    const total = (side: 'from' | 'to'): bigint =>
      moved
        .filter(({ [side]: holder }) => holder !== null && (dialect.isHeldBy?.(holder, address) ?? holder === address))
        .reduce((sum, { amount }) => sum + amount, 0n)
    return { name: accountNames.get(address) ?? address, wanted: BigInt(change), actual: total('to') - total('from') }
  })
  const list = (side: 'wanted' | 'actual'): string => rows.map((row) => `\n  ${row.name} by ${row[side]}`).join('')
  const shown = asset === dialect.nativeAsset ? (dialect.nativeSymbol ?? asset) : formatAsset(asset, accountNames)
  return {
    pass: rows.every(({ wanted, actual }) => wanted === actual),
    expected: `to change the ${shown} of${list('wanted')}`,
    found: `it changed that of${list('actual')}`,
  }
}

export function checkCost(subject: unknown, limits: object): Verdict {
  const { cost } = receiptOf(subject)
  const units = Object.keys(limits)
  if (units.length === 0 || units.some((unit) => !(unit in cost))) {
    throw misuse(`Expected limits among ${Object.keys(cost).join(', ')}; got ${formatValue(limits)}`)
  }
  return {
    pass: units.every((unit) => Reflect.get(cost, unit) <= Reflect.get(limits, unit)),
    expected: `to cost at most ${formatValue(limits)}`,
    found: `it cost ${formatValue(cost)}`,
  }
}

export function formatVerdict({ pass, expected, found }: Verdict): string {
  return `Expected the call ${pass ? 'not ' : ''}${expected}\nbut ${found}`
}

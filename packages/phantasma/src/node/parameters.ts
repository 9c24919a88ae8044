import { QuoinError, quote } from '@quoin/serialization'
import { contractAddress, parseAddress } from '@quoin/serialization/phantasma/internal'
import { MAIN_CHAIN } from '../client/transaction.js'
import type { Ledger } from '../ledger/ledger.js'

export interface Node {
  readonly ledger: Ledger
  /** Gives an address what a named account has, once. */
  fund(address: string): void
}

/** Each takes its parameters as text. */
export type Methods = Readonly<Record<string, (node: Node, ...params: string[]) => unknown>>

const DEFAULT_PAGE_SIZE = 10

export function refuse(message: string): never {
  throw new QuoinError('RPC_ERROR', message, {})
}

export const found = <T>(what: string, value: T | undefined): T => value ?? refuse(`${what} not found`)

export function onMain(chain: string): void {
  if (!['', MAIN_CHAIN, contractAddress(MAIN_CHAIN)].includes(chain)) refuse('Chain not found')
}

export function checked(address: string): string {
  parseAddress(address)
  return address
}

export function wholeNumber(name: string, text: string, least: number): number {
  const isValid = /^\d{1,15}$/.test(text) && Number(text) >= least
  return isValid ? Number(text) : refuse(`${name} must be a whole number from ${least}, not ${quote(text)}`)
}

export const pageSizeOf = (text: string): number => (text ? wholeNumber('pageSize', text, 1) : DEFAULT_PAGE_SIZE)

/** A page of a list. The last has no cursor. */
export function pageOf<T>(items: readonly T[], size: string, cursor: string, reply: (item: T) => object): object {
  const start = cursor ? wholeNumber('cursor', cursor, 0) : 0
  const end = start + pageSizeOf(size)
  return { result: items.slice(start, end).map(reply), ...(end < items.length && { cursor: String(end) }) }
}

/** The live chain also knows tokens and series by numbers of its own, where 0 stands for any. */
export function refuseCarbonIds(...ids: readonly string[]): void {
  if (ids.some((id) => id !== '' && id !== '0')) refuse('Carbon ids are not supported by this devnet: give a symbol')
}

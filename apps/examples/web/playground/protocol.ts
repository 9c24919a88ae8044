import type { ChainName } from '@quoin/chains'
import type { Abi } from '@quoin/core'
import type { Diagnostic } from '@quoin/core/engine'

export const ACCOUNTS = ['alice', 'bob', 'carol']

/** A project's files by path. */
export type Sources = Readonly<Record<string, string>>

/** What a form holds: text for each field, nested as its structs are. */
export type Entered = string | { readonly [key: string]: Entered }

export interface Submission {
  readonly from: string
  readonly contract: string
  readonly values: Entered
  /** The chain's options, as JSON. */
  readonly options: string
}

interface Checked {
  readonly diagnostics: readonly Diagnostic[]
  readonly deployable: readonly { readonly file: string; readonly abi: Abi }[]
}

/** One line of the activity. */
export interface Entry {
  readonly title: string
  readonly failed: boolean
  readonly result?: string
  readonly events?: readonly { readonly name: string; readonly data: string }[]
  readonly trace?: string
  readonly cost?: Readonly<Record<string, number>>
}

export interface View {
  readonly height: number
  readonly deployed: readonly Abi[]
  readonly assets: readonly { readonly name: string; readonly decimals: number }[]
  /** An amount for each of `assets`. */
  readonly balances: readonly { readonly owner: string; readonly amounts: readonly bigint[] }[]
}

/** What the page asks of the worker. */
export interface Api {
  start(chain: ChainName): Promise<void>
  check(sources: Sources): Promise<Checked>
  deploy(sources: Sources, submission: Submission): Promise<Entry>
  call(how: 'read' | 'write' | 'simulate', name: string, submission: Submission): Promise<Entry>
  view(): Promise<View>
}

export type Request = { readonly id: number; readonly method: keyof Api; readonly args: readonly unknown[] }
export type Reply = { readonly id: number; readonly value?: unknown; readonly error?: string }

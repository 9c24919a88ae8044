import type { ChainName } from '@quoin/chains'
import type { Sources } from './protocol.js'

export interface Example {
  readonly title: string
  readonly chain: ChainName
  /** The file that opens first. */
  readonly file: string
  /** What the options of a write start as. */
  readonly writeOptions: string
  /** What a contract's deploy form starts as. */
  readonly presets?: Readonly<Record<string, Readonly<Record<string, string>>>>
}

const FILES = import.meta.glob<string>(['../../*/contracts/*', '../../*/Clarinet.toml'], {
  query: '?raw',
  import: 'default',
  eager: true,
})

/** The example project of a chain. */
export function sourcesOf(chain: ChainName): Sources {
  const prefix = `../../${chain}/`
  const own = Object.entries(FILES).filter(([path]) => path.startsWith(prefix))
  return Object.fromEntries(own.map(([path, text]) => [path.slice(prefix.length), text]))
}

const stacks = { chain: 'stacks', writeOptions: '{"allow": "any"}' } as const

export const EXAMPLES: readonly Example[] = [
  { ...stacks, title: 'Stacks · token faucet', file: 'contracts/token-faucet.clar' },
  { ...stacks, title: 'Stacks · NFT collection', file: 'contracts/collection.clar' },
]

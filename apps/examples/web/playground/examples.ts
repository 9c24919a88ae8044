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

const FILES = import.meta.glob<string>(['../../*/contracts/*', '../../*/Clarinet.toml', '../../*/chromia.yml'], {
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

const alephium = {
  chain: 'alephium',
  writeOptions: '{"attach": []}',
  presets: {
    TokenFaucet: {
      symbol: 'TF',
      name: 'Token Faucet',
      decimals: '0',
      supply: '1000',
      balance: '1000',
      options: '{"issue": 1000}',
    },
  },
} as const

const xelis = {
  chain: 'xelis',
  writeOptions: '{"attach": [], "permission": "all"}',
  presets: { token_faucet: { options: '{"attach": [{"asset": "XEL", "amount": 100000000}]}' } },
} as const

export const EXAMPLES: readonly Example[] = [
  { ...stacks, title: 'Stacks · token faucet', file: 'contracts/token-faucet.clar' },
  { ...stacks, title: 'Stacks · NFT collection', file: 'contracts/collection.clar' },
  { ...alephium, title: 'Alephium · token faucet', file: 'contracts/token_faucet.ral' },
  { ...alephium, title: 'Alephium · leaky vault', file: 'contracts/leaky_vault.ral' },
  { ...xelis, title: 'XELIS · token faucet', file: 'contracts/token_faucet.slx' },
  { ...xelis, title: 'XELIS · guestbook', file: 'contracts/guestbook.slx' },
  { chain: 'phantasma', writeOptions: '{}', title: 'Phantasma · token faucet', file: 'contracts/drop.tomb' },
  { chain: 'phantasma', writeOptions: '{}', title: 'Phantasma · NFT collection', file: 'contracts/piece.tomb' },
  { chain: 'chromia', writeOptions: '{}', title: 'Chromia · market', file: 'contracts/market.rell' },
]

// What the one suite must know of each chain. Every contract is a counter with `add`, `reset` and `spin`.
import { fileURLToPath } from 'node:url'
import type { ChainName } from '@quoin/chains'
import type { Signer } from '@quoin/core'
import { type ConnectedDevnet, connectDevnet, createDevnet, type Devnet, type UntypedContract } from '@quoin/test-kit'

type Options = Record<string, unknown>

interface Subject {
  readonly title: string
  /** Its name for the error of a `reset` by someone else. */
  readonly notOwner: string
  /** Whether functions can be read. If not, only state can. */
  readonly reads: boolean
  /** Whether its blocks are never replaced. */
  readonly final?: boolean
  /** Paths of its API that take a transaction or a call. ADDRESS stands for the contract's. */
  readonly paths: readonly string[]
  /** The code of a call that the chain stops, where a node reports it otherwise than the devnet does. */
  readonly haltOverHttp?: string
  deployOptions?(owner: Signer): Options
  /** The data of the event that `add` emits. */
  added(amount: bigint): object
  /** `pay` moves `amount` of the chain's coin from `payer` only with `options`, and fails with `code` without. Absent where there is no coin. */
  readonly guard?: {
    readonly code: string
    readonly amount: bigint
    /** Whether the payer is someone other than the sender. */
    readonly cosigned?: boolean
    options(payer: Signer, asset: string, amount: bigint): Options
  }
}

const attach = (_: Signer, asset: string, amount: bigint): Options => ({ attach: [{ asset, amount }] })

export const SUBJECTS: Readonly<Record<ChainName, Subject>> = {
  stacks: {
    title: 'Stacks',
    notOwner: 'ERR-NOT-OWNER',
    reads: true,
    paths: ['/v2/transactions', '/v2/fees/transaction'],
    haltOverHttp: 'TRANSACTION_DROPPED',
    added: (amount) => ({ amount }),
    guard: {
      code: 'NOT_ALLOWED',
      amount: 5n,
      options: (from, asset, atMost) => ({ allow: [{ from, asset, atMost }] }),
    },
  },
  alephium: {
    title: 'Alephium',
    notOwner: 'NotOwner',
    reads: true,
    paths: ['/transactions/submit', '/contracts/call-contract', '/contracts/compile-project'],
    deployOptions: (owner) => ({ fields: { owner, count: 0n } }),
    added: (amount) => ({ amount }),
    guard: { code: 'CONTRACT_HALTED', amount: 10n ** 18n, options: attach },
  },
  xelis: {
    title: 'XELIS',
    notOwner: 'ERR_NOT_OWNER',
    reads: false,
    paths: ['/json_rpc'],
    added: (amount) => ({ amount }),
    guard: { code: 'CONTRACT_REVERTED', amount: 5n, options: attach },
  },
  phantasma: {
    title: 'Phantasma',
    notOwner: 'not owner',
    reads: true,
    paths: ['/rpc'],
    haltOverHttp: 'CONTRACT_REVERTED',
    added: (data) => ({ data }),
    guard: { code: 'CONTRACT_HALTED', amount: 5n, cosigned: true, options: (payer) => ({ witnesses: [payer] }) },
  },
  chromia: {
    title: 'Chromia',
    final: true,
    notOwner: 'not owner',
    reads: true,
    paths: ['/tx/ADDRESS', '/query_gtv/ADDRESS', '/query/ADDRESS'],
    haltOverHttp: 'CONTRACT_REVERTED',
    added: (amount) => ({ amount }),
  },
}

export const PLACES = ['in the process', 'over HTTP'] as const

export const projectOf = (chain: ChainName): string => fileURLToPath(new URL(`contracts/${chain}`, import.meta.url))

export interface Stage {
  /** The chain itself, which a test controls in both places. */
  readonly devnet: Devnet<ChainName>
  /** The chain as the client reaches it. */
  readonly client: ConnectedDevnet<ChainName>
  readonly url: string
  readonly counter: UntypedContract<ChainName>
  close(): Promise<void>
}

/** A served devnet on which `alice` has deployed the counter. */
export async function createStage(chain: ChainName, place: (typeof PLACES)[number]): Promise<Stage> {
  const devnet = await createDevnet(chain)
  const { url, close } = await devnet.serve()
  const client = place === 'over HTTP' ? await connectDevnet({ chain, url }) : devnet
  const deployer = client.account('alice')
  const contracts = { counter: SUBJECTS[chain].deployOptions?.(deployer) ?? {} }
  const { counter } = await client.deployProject(projectOf(chain), { deployer, contracts })
  if (!counter) throw new Error(`${projectOf(chain)} has no counter`)
  return { devnet, client, url, counter, close }
}

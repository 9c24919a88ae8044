import { QuoinError } from '@quoin/core'
import type { Chain, Files } from '@quoin/core/engine'
import { baseName, findFiles } from '@quoin/core/engine'

interface Row {
  /** Names of files that may be this chain's. They spare loading the chains that a project cannot be for. */
  readonly files: RegExp
  readonly load: () => Promise<{ readonly chain: Chain }>
}

const TABLE = {
  stacks: { files: /\.clar$|^Clarinet\.toml$/, load: () => import('@quoin/stacks/engine') },
  alephium: { files: /\.ral(\.json)?$/, load: () => import('@quoin/alephium/engine') },
  phantasma: { files: /\.(tomb|abi|sol)$/, load: () => import('@quoin/phantasma/engine') },
  xelis: { files: /\.slx$/, load: () => import('@quoin/xelis/engine') },
  chromia: { files: /\.rell$|^chromia\.yml$/, load: () => import('@quoin/chromia/engine') },
} satisfies Record<string, Row>

export type ChainName = keyof typeof TABLE

export const chainNames = Object.keys(TABLE) as readonly ChainName[]

const loaded = new Map<string, Chain>()

/** Loads a chain's engine. Each chain is an optional peer, so it may not be installed. */
export async function loadChain(name: string): Promise<Chain> {
  const known = chainNames.find((candidate) => candidate === name)
  if (!known) {
    const message = `There is no chain ${JSON.stringify(name)}; the chains are ${chainNames.join(', ')}`
    throw new QuoinError('UNKNOWN_CHAIN', message, { chain: name })
  }
  try {
    const chain = loaded.get(known) ?? (await TABLE[known].load()).chain
    loaded.set(known, chain)
    return chain
  } catch (cause) {
    if (!String(cause).includes(`Cannot find package '@quoin/${known}'`)) throw cause
    throw new QuoinError('CHAIN_NOT_INSTALLED', `Install @quoin/${known} to use ${known}`, { chain: name }, { cause })
  }
}

/** The chains whose files are named as one of these is. */
export function chainsNaming(paths: readonly string[]): ChainName[] {
  return chainNames.filter((chain) => paths.some((path) => TABLE[chain].files.test(baseName(path))))
}

/** The chains that take a folder or a file as their project. */
export async function detectChains(files: Files, path: string): Promise<Chain[]> {
  const folder = files.list(path) !== undefined
  const names = folder ? findFiles(files, path, '') : [path]
  const named = chainsNaming(names)
  // An ABI file can have any name, so each installed chain looks at it.
  const candidates = named.length === 0 && names.some((name) => name.endsWith('.json')) ? chainNames : named
  const found: Chain[] = []
  for (const name of candidates) {
    const chain = await loadChain(name).catch((error: unknown) => {
      if (named.includes(name) || !(error instanceof QuoinError)) throw error
    })
    if (chain?.detect(files, path)) found.push(chain)
  }
  return found
}

import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import type { Files } from '@quoin/core/engine'

/** The address of mainnet's boot contracts, which every engine has without deploying them. */
const BOOT_ADDRESS = 'SP000000000000000000002Q6VF78'

const COMMENT_OR_STRING = /;;.*|"(?:\\.|[^"\\\n])*"/g
const CONTRACT_LITERAL = /(?:'(S[0-9A-Z]+)|(?<=^|[\s(){},:]))\.([a-zA-Z][\w-]*)/g

const digest = (text: string) => createHash('sha256').update(text).digest('hex')

/** A checkout of boomcrypto/clarity-deployed-contracts: `contracts/<address>/<name>.clar`. */
export class Corpus {
  readonly #folder: string

  constructor(checkout: string) {
    this.#folder = join(checkout, 'contracts')
  }

  #path(id: string): string {
    return join(this.#folder, `${id.replace('.', '/')}.clar`)
  }

  has(id: string): boolean {
    return existsSync(this.#path(id))
  }

  source(id: string): string {
    return readFileSync(this.#path(id), 'utf8')
  }

  /** The corpus as a cache of requirements, in any folder. */
  asCache(): Files {
    const read = (path: string) => {
      const id = basename(path, '.clar')
      return this.has(id) ? readFileSync(this.#path(id)) : undefined
    }
    return { read, list: () => undefined }
  }

  /** `count` contracts with distinct sources. Each distinct source is as likely as any other, however often it was deployed. */
  sample(count: number, seed: string): string[] {
    const byContent = new Map<string, string>()
    for (const address of readdirSync(this.#folder).sort()) {
      if (address === BOOT_ADDRESS || !address.startsWith('S')) continue
      for (const file of readdirSync(join(this.#folder, address)).sort()) {
        if (!file.endsWith('.clar')) continue
        const id = `${address}.${file.slice(0, -'.clar'.length)}`
        const rank = digest(seed + this.source(id))
        if (!byContent.has(rank)) byContent.set(rank, id)
      }
    }
    return [...byContent]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .slice(0, count)
      .map(([, id]) => id)
  }

  /** The contracts that `id` mentions, found without Quoin's parser so that the order owes nothing to it. */
  mentions(id: string): string[] {
    const [address] = id.split('.')
    const code = this.source(id).replace(COMMENT_OR_STRING, ' ')
    const ids = new Set([...code.matchAll(CONTRACT_LITERAL)].map(([, owner, name]) => `${owner ?? address}.${name}`))
    return [...ids].filter((other) => other !== id && !other.startsWith(BOOT_ADDRESS) && this.has(other))
  }
}

// Valid inputs, which the fuzzer changes. Most are made from the repository's own contracts.
import { readdirSync, readFileSync } from 'node:fs'
import { extname, join } from 'node:path'
import { type ChainName, loadChain } from '@quoin/chains'
import { type SignedTransaction, transfer } from '@quoin/core'
import { fromHex } from '@quoin/serialization'
import { createStage, SUBJECTS } from '../behaviour/subjects.js'
import { repository } from '../repo/run.js'
import { readProject, refusalOf } from './reading.js'

export const texts = (...all: readonly string[]): Uint8Array[] => all.map((text) => new TextEncoder().encode(text))

export const seedFile = (name: string): Uint8Array => readFileSync(join(repository, 'tools/robustness/seeds', name))

export function sourcesOf(chain: ChainName, extension: string): Uint8Array[] {
  const folders = [
    `tools/behaviour/contracts/${chain}`,
    `packages/cli/templates/${chain}`,
    `apps/examples/${chain}`,
    'tools/robustness/seeds',
  ].map((folder) => join(repository, folder))
  return folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((path) => extname(path) === extension)
      .sort()
      // Comments are left out: a change inside one reaches no more than the lexer.
      .flatMap((path) => texts(readFileSync(join(folder, path), 'utf8').replace(/^ *(\/\/|;;).*\n/gm, ''))),
  )
}

/** The files with a suffix that `quoin compile` writes for those of a chain's sources that stand alone. */
export async function artifactsOf(name: ChainName, extension: string, suffix: string): Promise<Uint8Array[]> {
  const chain = await loadChain(name)
  const found: Uint8Array[] = []
  for (const source of sourcesOf(name, extension)) {
    await refusalOf(async () => {
      for (const { path, content } of chain.artifacts(await readProject(name, { [`a${extension}`]: source }))) {
        if (path.endsWith(suffix)) found.push(...(typeof content === 'string' ? texts(content) : [content]))
      }
    })
  }
  return found
}

/** A call and, where there is a coin, a transfer, as a key signs them. */
export async function transactionsOf(chain: ChainName): Promise<Uint8Array[]> {
  const { client, counter, close } = await createStage(chain, 'over HTTP')
  const found: Uint8Array[] = []
  const onSigned = ({ payload }: SignedTransaction): void => {
    const [longest = ''] = (JSON.stringify(payload).match(/[\da-f]{64,}/gi) ?? []).sort((a, b) => b.length - a.length)
    found.push(fromHex(longest))
  }
  try {
    await counter.write.add?.({ amount: 5n }, { onSigned })
    const [alice, to] = [client.account('alice'), client.account('bob')]
    if (SUBJECTS[chain].guard) await transfer(alice, { to, amount: (await client.balance(alice)) / 10n }, { onSigned })
  } finally {
    await close()
  }
  return found
}

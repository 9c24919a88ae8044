import { readFileSync } from 'node:fs'
import { chainNames } from '@quoin/chains'
import { expect, test } from 'vitest'
import { createStage, SUBJECTS } from './subjects.js'

const page = readFileSync(new URL('../../docs/capabilities.md', import.meta.url), 'utf8')
const rows = page
  .split('\n')
  .filter((line) => line.startsWith('|'))
  .map((line) => line.split('|').map((cell) => cell.trim()))

test.each(chainNames)("the docs' table has what %s declares", async (chain) => {
  const { devnet, client, url, close } = await createStage(chain, 'over HTTP')
  await close()
  const node = (await import(`../../packages/${chain}/src/index.ts`)).createProvider({ url })
  const { title, reads, final, haltOverHttp = 'CONTRACT_HALTED', guard } = SUBJECTS[chain]
  const column = rows[0].indexOf(title)
  const cell = (label: string) => rows.find((row) => row[1].startsWith(label))?.[column]

  for (const [name, local] of Object.entries(devnet.provider.capabilities)) {
    const stated = [
      [node.capabilities[name], 'yes'],
      [client.provider.capabilities[name], 'on a devnet'],
      [local, 'in the process'],
    ].find(([has]) => has)
    expect(cell(`\`${name}\``), name).toBe(stated?.[1] ?? 'no')
  }
  expect(cell('`read`')).toBe(reads ? 'yes' : 'no')
  expect(cell('`devnet.reorg`')).toBe(final ? 'no' : 'yes')
  expect(cell('The error without it')).toBe(guard ? `\`${guard.code}\`` : '')
  expect(cell('A call that is stopped')).toBe(`\`${haltOverHttp}\``)
})

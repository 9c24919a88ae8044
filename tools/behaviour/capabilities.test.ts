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
  const { devnet, client, close } = await createStage(chain, 'over HTTP')
  await close()
  const { title, reads, haltOverHttp = 'CONTRACT_HALTED', guard } = SUBJECTS[chain]
  const column = rows[0].indexOf(title)
  const cell = (label: string) => rows.find((row) => row[1].startsWith(label))?.[column]

  for (const [name, local] of Object.entries(devnet.provider.capabilities)) {
    const stated = client.provider.capabilities[name] ? 'yes' : local ? 'in the process' : 'no'
    expect(cell(`\`${name}\``), name).toBe(stated)
  }
  expect(cell('`read`')).toBe(reads ? 'yes' : 'no')
  expect(cell('The error without it')).toBe(`\`${guard.code}\``)
  expect(cell('A call that is stopped')).toBe(`\`${haltOverHttp}\``)
})

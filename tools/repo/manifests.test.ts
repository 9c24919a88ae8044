import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { repository } from './run.js'

const manifestOf = (folder: string) => JSON.parse(readFileSync(join(repository, folder, 'package.json'), 'utf8'))

// An install from a git URL reads only the root's manifest.
test.each(readdirSync(join(repository, 'packages')))('the root depends on %s and on all that it needs', (folder) => {
  const { name, dependencies = {} } = manifestOf(`packages/${folder}`)
  const others = Object.entries(dependencies).filter(([other]) => !other.startsWith('@quoin/'))
  expect(manifestOf('.').dependencies).toMatchObject({
    [name]: `file:packages/${folder}`,
    ...Object.fromEntries(others),
  })
})

// With one entry bundled and another not, Node would load the modules that they share twice.
test.each(readdirSync(join(repository, 'packages')))('%s serves Node every entry from its bundle', (folder) => {
  const { './package.json': _, ...entries } = manifestOf(`packages/${folder}`).exports
  for (const target of Object.values<Record<string, string>>(entries)) {
    expect(Object.keys(target)).toEqual(['quoin-source', 'types', 'node', 'default'])
    expect(target.node).toBe(target.default?.replace('./dist/', './dist/bundled/'))
  }
})

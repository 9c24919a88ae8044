import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { repository } from './run.js'

export interface Package {
  /** Its folder's name, which follows `@quoin/` in its own. */
  readonly name: string
  readonly folder: string
  /** The source file of each entry point, by its specifier. */
  readonly entries: Readonly<Record<string, string>>
}

export const packages: readonly Package[] = readdirSync(join(repository, 'packages')).map((name) => {
  const folder = join(repository, 'packages', name)
  const { exports = {} } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const entries = Object.entries(exports).flatMap(([subpath, target]) => {
    const source = Object(target)['quoin-source']
    return source ? [[`@quoin/${name}${subpath.slice(1)}`, join(folder, source)]] : []
  })
  return { name, folder, entries: Object.fromEntries(entries) }
})

/** The packages that are a chain. */
export const chainPackages = packages.filter(
  ({ name, entries }) => name !== 'core' && `@quoin/${name}/engine` in entries,
)

import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve, sep } from 'node:path'
import { usageError } from '../terminal.js'

/** Where a new project gets Quoin. Quoin is in no registry, so none of its names may be left for npm to look up. */
export type Origin =
  /** The whole repository, as one dependency that brings every package. */
  | { readonly kind: 'git'; readonly url: string }
  /** A tarball for each package, by name. */
  | { readonly kind: 'tarballs'; readonly files: Readonly<Record<string, string>> }
  /** Packages that are installed already, and are linked. */
  | { readonly kind: 'folders'; readonly folderOf: (name: string) => string }

export const CLI_FOLDER = dirname(createRequire(import.meta.url).resolve('@quoin/cli/package.json'))

const GIT_URL = /^(git(\+\w+)?:|github:)/

function tarballsIn(folder: string): Origin | undefined {
  const files: Record<string, string> = {}
  for (const file of existsSync(folder) ? readdirSync(folder) : []) {
    const name = /^quoin-(.+?)-\d+\.\d+\.\d+.*\.tgz$/.exec(file)?.[1]
    if (name === undefined) continue
    if (files[`@quoin/${name}`]) throw usageError(`${folder} holds more than one version of @quoin/${name}.`)
    files[`@quoin/${name}`] = resolve(folder, file)
  }
  return files['@quoin/cli'] ? { kind: 'tarballs', files } : undefined
}

/** What `--from` names. */
export function originAt(from: string): Origin {
  if (GIT_URL.test(from)) return { kind: 'git', url: from }
  if (/^(https?|ssh):.*\.git(#.+)?$/.test(from)) return { kind: 'git', url: `git+${from}` }
  if (existsSync(join(from, 'packages/cli/package.json'))) {
    return { kind: 'folders', folderOf: (name) => resolve(from, 'packages', name.replace('@quoin/', '')) }
  }
  const tarballs = tarballsIn(from)
  if (tarballs) return tarballs
  throw usageError(`--from ${from} is not a folder of Quoin's tarballs, a checkout of Quoin or a git URL.`)
}

/** Where this copy of Quoin came from, as npm noted when it installed it. Failing that, the copy itself. */
export function ownOrigin(): Origin {
  const [host = '', inside] = CLI_FOLDER.split(`${sep}node_modules${sep}`)
  const notes = join(host, 'node_modules/.package-lock.json')
  if (inside !== undefined && existsSync(notes)) {
    const packages: Record<string, { resolved?: string }> = JSON.parse(readFileSync(notes, 'utf8')).packages
    const url = packages['node_modules/quoin']?.resolved ?? ''
    if (GIT_URL.test(url)) return { kind: 'git', url }
    const tarball = /^file:(.+\.tgz)$/.exec(packages['node_modules/@quoin/cli']?.resolved ?? '')?.[1]
    const tarballs = tarball && tarballsIn(dirname(resolve(host, tarball)))
    if (tarballs) return tarballs
  }
  return {
    kind: 'folders',
    folderOf: (name) => dirname(createRequire(import.meta.url).resolve(`${name}/package.json`)),
  }
}

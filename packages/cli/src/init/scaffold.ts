import { readdirSync, readFileSync, statSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { joinPath, type OutputFile } from '@quoin/core/engine'
import { usageError } from '../terminal.js'
import { CLI_FOLDER, type Origin } from './origin.js'

const TOOLS = { typescript: '~6.0.0', vitest: '~4.1.0' }

const TSCONFIG = {
  compilerOptions: { target: 'es2023', module: 'nodenext', strict: true, noEmit: true, skipLibCheck: true },
}

function dependenciesOn(origin: Origin, chain: string): object {
  if (origin.kind === 'git') return { dependencies: { quoin: origin.url }, devDependencies: TOOLS }
  const placeOf = (name: string): string => {
    const path = origin.kind === 'folders' ? origin.folderOf(name) : origin.files[name]
    if (path === undefined) throw usageError(`There is no tarball of ${name} beside the others.`)
    return `file:${joinPath(path)}`
  }
  const on = (...names: string[]) => Object.fromEntries(names.sort().map((name) => [name, placeOf(name)]))
  return {
    dependencies: on('@quoin/core', `@quoin/${chain}`),
    devDependencies: { ...on('@quoin/cli', '@quoin/test-kit'), ...TOOLS },
    // Without these, npm would ask the registry for the packages that each tarball depends on.
    ...(origin.kind === 'tarballs' && { overrides: on(...Object.keys(origin.files)) }),
  }
}

/** The files of a new project: the chain's template, and what every project has. */
export function scaffold(folder: string, chain: string, origin: Origin): OutputFile[] {
  const template = join(CLI_FOLDER, 'templates', chain)
  const copied = readdirSync(template, { recursive: true, encoding: 'utf8' })
    .filter((path) => statSync(join(template, path)).isFile())
    .map((path) => ({ path: joinPath(path), content: readFileSync(join(template, path), 'utf8') }))
  const manifest = {
    name:
      basename(resolve(folder))
        .toLowerCase()
        .match(/[a-z0-9]+/g)
        ?.join('-') ?? 'contracts',
    private: true,
    type: 'module',
    scripts: { generate: 'quoin generate', test: 'quoin generate && vitest run', typecheck: 'quoin generate && tsc' },
    ...dependenciesOn(origin, chain),
  }
  const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`
  return [
    ...copied,
    { path: 'package.json', content: json(manifest) },
    { path: 'tsconfig.json', content: json(TSCONFIG) },
    // It is not in the template, because npm leaves a file of this name out of a tarball.
    { path: '.gitignore', content: 'node_modules/\ngenerated/\nartifacts/\n' },
  ]
}

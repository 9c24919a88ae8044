// Checks that imports point one way, and that what must run in a browser uses nothing of Node's.
import { readdirSync, readFileSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { dirname, join, relative, resolve } from 'node:path'
import ts from 'typescript'
import { chainPackages, packages } from './packages.js'
import { repository } from './run.js'

const chains = chainPackages.map(({ name }) => name)
const LAYERS = [['serialization'], ['core'], chains, ['chains'], ['codegen', 'test-kit'], ['cli']]
const layerOf = (name: string): number => LAYERS.findIndex((layer) => layer.includes(name))

/** Folders of a chain that its "." entry must not reach. */
const ENGINE = /\/src\/(engine\.ts|(engine|language|project|vm|costs|ledger|devnet|node)\/)/

function importsOf(file: string, { types = true } = {}): string[] {
  const text = readFileSync(file, 'utf8')
  const counted = types ? text : text.replace(/^(import|export) type [^'=]* from '.*'$/gm, '')
  return ts.preProcessFile(counted).importedFiles.map(({ fileName }) => fileName)
}

const entries = new Map(packages.flatMap((each) => Object.entries(each.entries)))

/** Every source file and outside module that a file loads. */
function reachedFrom(entry: string): Set<string> {
  const reached = new Set([entry])
  for (const file of reached) {
    if (!file.endsWith('.ts')) continue
    for (const specifier of importsOf(file, { types: false })) {
      const local = specifier.startsWith('.') && resolve(dirname(file), specifier.replace(/\.js$/, '.ts'))
      reached.add(local || (entries.get(specifier) ?? specifier))
    }
  }
  return reached
}

const problems: string[] = []
for (const { name, folder } of packages) {
  if (layerOf(name) < 0) problems.push(`${name} is in no layer`)
  for (const path of readdirSync(join(folder, 'src'), { recursive: true, encoding: 'utf8' })) {
    if (!path.endsWith('.ts') || /\.test(-d)?\.ts$|(^|\/)testing\//.test(path)) continue
    const file = join(folder, 'src', path)
    for (const specifier of importsOf(file)) {
      const other = /^@quoin\/([^/]+)/.exec(specifier)?.[1]
      const escapes = specifier.startsWith('.') && !resolve(dirname(file), specifier).startsWith(`${folder}/`)
      if (escapes || (other && layerOf(other) >= layerOf(name)))
        problems.push(`${relative(repository, file)} imports ${specifier}`)
    }
  }
}

for (const [specifier, file] of entries) {
  const name = specifier.split('/')[1] ?? ''
  const portable =
    layerOf(name) <= layerOf('core') || chains.includes(name) || /^@quoin\/(chains|test-kit(\/fuzz)?)$/.test(specifier)
  const shipped = ['core', ...chains].some((each) => specifier === `@quoin/${each}`)
  for (const reached of portable ? reachedFrom(file) : []) {
    if (isBuiltin(reached) || (shipped && ENGINE.test(reached))) problems.push(`${specifier} reaches ${reached}`)
  }
}

console.log(problems.join('\n') || `Imports point one way in ${packages.length} packages.`)
if (problems.length > 0) process.exitCode = 1

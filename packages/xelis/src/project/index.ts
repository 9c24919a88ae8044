import { checkOptionNames } from '@quoin/core/adapter'
import {
  type Chain,
  type Diagnostic,
  diagnose,
  type Files,
  findFiles,
  type OutputFile,
  type Project,
  type ProjectContract,
  parentPath,
  pathFromRoot,
  readSource,
  Source,
} from '@quoin/core/engine'
import { toHex } from '@quoin/serialization'
import { encodeModule } from '@quoin/serialization/silex/internal'
import type { SilexCode } from '../client/intent.js'
import { compile } from '../language/compile.js'
import { abiOf } from './abi.js'
import { nativeAbi } from './native-abi.js'

const sourcesIn = (files: Files, path: string): string[] =>
  files.list(path) ? findFiles(files, path, '.slx') : path.endsWith('.slx') ? [path] : []

export const detect: Chain['detect'] = (files, path) => sourcesIn(files, path).length > 0

function readContract(source: Source, name: string, root: string, diagnostics: Diagnostic[]): ProjectContract[] {
  const { compiled, diagnostics: found } = compile(source)
  diagnostics.push(...found)
  if (!compiled) return []
  const { path, text } = source
  const abi = abiOf(name, compiled.program)
  for (const [id, { kind, span, name: entry }] of compiled.program.functions.entries()) {
    if (kind !== 'entry' || abi.functions.some(({ native }) => native === id)) continue
    diagnostics.push(
      diagnose(
        'warning',
        'no-client',
        `Clients leave out ${entry}: they cannot hold a value that it takes or returns`,
        span,
      ),
    )
  }
  const module = toHex(encodeModule(compiled.module))
  const file = pathFromRoot(root, path)
  const code: SilexCode = { format: 1, module, file, source: text }
  return [{ name, file: path, abi, native: { module, abi: nativeAbi(compiled.program) }, code, dependsOn: [] }]
}

/** Each `.slx` file is a contract, named as the file is. Where two share a name, their folders are part of it. */
export const loadProject: Chain['loadProject'] = (files, paths, { options = {} } = {}) => {
  checkOptionNames(options, [], 'Silex')
  const [first = '.'] = paths
  const root = files.list(first) ? first : parentPath(first)
  const sources = [...new Set(paths.flatMap((path) => (files.list(path) ? sourcesIn(files, path) : [path])))]
  const nameAt = (path: string, depth: number): string =>
    path
      .replace(/\.slx$/, '')
      .split('/')
      .slice(-depth)
      .join('-')
  const diagnostics: Diagnostic[] = []
  const contracts = sources.flatMap((path) => {
    const source = readSource(files, path)
    if (!(source instanceof Source)) {
      diagnostics.push(source)
      return []
    }
    let depth = 1
    while (
      depth < path.length &&
      sources.some((other) => other !== path && nameAt(other, depth) === nameAt(path, depth))
    )
      depth++
    return readContract(source, nameAt(path, depth), root, diagnostics)
  })
  return { chain: 'xelis', root, contracts, diagnostics }
}

/** For each contract, its module in hex and the ABI file that the chain's own tools read. */
export function artifacts({ contracts }: Project): OutputFile[] {
  return contracts.flatMap(({ name, native }) => [
    { path: `${name}.hex`, content: `${Object(native).module}\n` },
    { path: `${name}.abi.json`, content: `${JSON.stringify(Object(native).abi, null, 2)}\n` },
  ])
}

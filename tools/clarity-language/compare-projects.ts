/**
 * Loads Clarinet projects with Quoin and with clarinet-sdk, and compares their contracts and interfaces.
 *
 *     npx tsx --conditions=quoin-source tools/clarity-language/compare-projects.ts <clarity-deployed-contracts> <project folder>...
 *
 * Each project is copied first, because clarinet-sdk rewrites its plan. Requirements come from the corpus, and are
 * put in the copy's cache with remote data turned off, so that neither side asks the network.
 */
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { diskFiles } from '@quoin/chains/node'
import { type Files, formatDiagnostic } from '@quoin/core/engine'
import { getSDK } from '@stacks/clarinet-sdk'
import { cacheEntry, loadProject, readProject } from '../../packages/stacks/src/project/index.js'
import { Corpus } from './corpus.js'
import { runAlone } from './process.js'

const CORPUS_CACHE = '/corpus'

const [checkout, ...folders] = process.argv.slice(2).map((path) => resolve(path))
if (!checkout || folders.length === 0) throw new Error('usage: compare-projects <corpus> <project folder>...')
const cache = new Corpus(checkout).asCache()
const files: Files = { ...diskFiles, read: (path) => (path.startsWith(CORPUS_CACHE) ? cache : diskFiles).read(path) }

globalThis.fetch = (url) => Promise.reject(new Error(`The comparison stays offline, and the peer asked for ${url}`))

function prepare(folder: string): string {
  const copy = mkdtempSync(join(tmpdir(), 'quoin-project-'))
  cpSync(folder, copy, { recursive: true, filter: (path) => !/node_modules|\.git$/.test(path) })
  const manifest = join(copy, 'Clarinet.toml')
  writeFileSync(manifest, readFileSync(manifest, 'utf8').replace(/^(enabled|telemetry) *= *true/gm, '$1 = false'))
  const { units, settings } = readProject(files, [copy], { cache: CORPUS_CACHE })
  for (const unit of units.filter(
    ({ role, source }) => role === 'requirement' && source.path.startsWith(CORPUS_CACHE),
  )) {
    for (const { path, content } of cacheEntry(settings.cache, unit)) {
      mkdirSync(dirname(path), { recursive: true })
      writeFileSync(path, content)
    }
  }
  return copy
}

async function compare(copy: string): Promise<string> {
  const { contracts, diagnostics } = loadProject(files, [copy], { cache: CORPUS_CACHE })
  const { units } = readProject(files, [copy], { cache: CORPUS_CACHE })
  const ids = units.filter(({ role }) => role !== 'boot').map(({ id }) => id)
  const errors = diagnostics.filter(({ severity }) => severity === 'error')
  for (const error of errors.slice(0, 3)) console.log(formatDiagnostic(error))
  const simnet = await getSDK({ trackCosts: false, trackCoverage: false })
  await simnet.initSession(copy, 'Clarinet.toml', null)
  const interfaces = simnet.getContractsInterfaces()
  // clarinet-sdk keeps no interface for a contract without functions or traits.
  const dropped = units.filter(
    ({ id, program }) => ids.includes(id) && !interfaces.has(id) && program.functions.size === 0,
  )
  const differing = ids.filter(
    (id, index) =>
      !dropped.some((unit) => unit.id === id) && !isDeepStrictEqual(contracts[index]?.native, interfaces.get(id)),
  )
  const absent = [...interfaces.keys()].filter((id) => id.startsWith(simnet.deployer) && !ids.includes(id))
  if (errors.length + differing.length + absent.length > 0) process.exitCode = 1
  const compared = ids.length - dropped.length
  const summary = `${compared - differing.length} of ${compared + absent.length} equal, ${dropped.length} that the peer drops`
  return [summary, ...differing, ...absent].join('\n  ')
}

const [folder] = folders
if (folders.length > 1) for (const each of folders) runAlone([checkout, each])
else if (folder) {
  const copy = prepare(folder)
  try {
    console.log(`${folder}: ${await compare(copy)}`)
  } catch (error) {
    process.exitCode = 1
    console.log(`${folder}: clarinet-sdk fails: ${String(error).slice(0, 300)}`)
  } finally {
    rmSync(copy, { recursive: true })
  }
}

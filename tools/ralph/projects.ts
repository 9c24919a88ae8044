// Compiles public projects with Quoin and with a node, and compares the whole results. Where a project has artifacts
// of today's compiler beside its sources, `--artifacts` compares those too, file by file.
//   projects.ts NODE_URL FOLDER... [--artifacts]
import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { diskFiles } from '@quoin/chains/node'
import { findFiles, type Project } from '@quoin/core/engine'
import { artifacts, loadProject } from '../../packages/alephium/src/project/index.js'
import { compileProjectRoute } from '../../packages/alephium/src/project/node-routes.js'
import { essence, firstDifference } from './judge.js'
import { programText } from './program-text.js'
import { referenceAt } from './reference.js'

const { values, positionals } = parseArgs({ allowPositionals: true, options: { artifacts: { type: 'boolean' } } })
const [url, ...folders] = positionals
if (!url || folders.length === 0) throw new Error('usage: projects.ts NODE_URL FOLDER... [--artifacts]')
const reference = referenceAt(url)

/** What the project's committed artifacts and Quoin's disagree on, apart from the compiler's version. */
function artifactDifferences(project: Project): string[] {
  const folder = join(project.root, 'artifacts')
  const ours = new Map(artifacts(project).map(({ path, content }) => [join(folder, path), String(content)]))
  const theirs = findFiles(diskFiles, folder, '.ral.json')
  const unversioned = (text = ''): string => text.replace(/"version": "[^"]*"/, '')
  const differing = theirs.filter((path) => unversioned(readFileSync(path, 'utf8')) !== unversioned(ours.get(path)))
  console.log(`  ${theirs.length - differing.length} of ${theirs.length} artifact files are the same text`)
  return differing.map((path) => `${path} differs`)
}

const totals = { projects: 0, contracts: 0, scripts: 0, differing: 0 }
for (const folder of folders.map((one) => resolve(one))) {
  const code = programText(folder)
  const expected = await reference(code)
  const project = loadProject(diskFiles, [folder])
  const units = expected.ok ? [...expected.result.contracts, ...expected.result.scripts] : []
  const loaded = new Map(project.contracts.map(({ name, native }) => [name, native]))
  console.log(`${folder}: ${expected.ok ? `${units.length} contracts and scripts` : 'rejected by the node'}`)
  const differences = [
    firstDifference(essence(expected), essence(compileProjectRoute(code))),
    ...units.map((unit) =>
      firstDifference({ ...unit, warnings: [] }, { ...Object(loaded.get(unit.name)), warnings: [] }, unit.name),
    ),
    ...(values.artifacts ? artifactDifferences(project) : []),
  ].filter((found) => found !== undefined)
  for (const found of differences) console.log(`  ${found}`)
  totals.projects++
  totals.contracts += expected.ok ? expected.result.contracts.length : 0
  totals.scripts += expected.ok ? expected.result.scripts.length : 0
  totals.differing += differences.length
}
console.log(totals)
process.exitCode = totals.differing > 0 ? 1 : 0

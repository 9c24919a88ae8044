// Checks each built package's tarball as npm and TypeScript will read it, with publint and attw.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core'
import { publint } from 'publint'
import { formatMessage } from 'publint/utils'
import { packages } from './packages.js'
import { repository, run } from './run.js'

async function problemsOf(tarball: Uint8Array<ArrayBuffer>): Promise<string[]> {
  const { messages, pkg } = await publint({ pack: { tarball: tarball.buffer }, level: 'warning' })
  const types = await checkPackage(createPackageFromTarballData(tarball), { excludeEntrypoints: ['./package.json'] })
  // The packages are ES modules with an exports map, so they promise nothing to `require` or to Node 10.
  const promised = (problem: object): boolean => {
    const { resolutionKind, resolutionOption } = Object(problem)
    return !['node10', 'node16-cjs'].includes(resolutionKind ?? resolutionOption)
  }
  return [
    ...messages.map((message) => formatMessage(message, pkg) ?? message.code),
    ...(types.types ? types.problems.filter(promised).map((problem) => JSON.stringify(problem)) : ['it has no types']),
  ]
}

const folder = mkdtempSync(join(tmpdir(), 'quoin-packages-'))
try {
  const workspaces = packages.map(({ name }) => `--workspace=packages/${name}`)
  const packed = await run(
    'npm',
    ['pack', '--ignore-scripts', '--json', '--pack-destination', folder, ...workspaces],
    repository,
  )
  for (const { name, filename } of JSON.parse(packed)) {
    const problems = await problemsOf(new Uint8Array(readFileSync(join(folder, filename))))
    for (const problem of problems.length > 0 ? problems : ['fine']) console.log(`${name}: ${problem}`)
    if (problems.length > 0) process.exitCode = 1
  }
} finally {
  rmSync(folder, { recursive: true })
}

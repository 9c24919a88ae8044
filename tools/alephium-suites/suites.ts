import { spawn } from 'node:child_process'
import { createHash } from 'node:crypto'
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { basename, dirname, join, relative } from 'node:path'

interface CaseResult {
  readonly status: string
  /** Why it failed. */
  readonly detail?: string
  /** What it produced, which must be the same on every node. */
  readonly digest?: string
}

/** By file and full test name. */
export type Results = Record<string, CaseResult>

/** The report that Jest and Vitest both write. */
interface Report {
  testResults: {
    name: string
    message: string
    assertionResults: { fullName: string; status: string; failureMessages: string[] }[]
  }[]
}

type Filter = (file: string) => boolean

const DETAIL_LENGTH = 1500
/** For cases that set no limit of their own, so that a busy machine does not fail them. */
const TIMEOUT = 60_000

function runNode(cwd: string, args: readonly string[], flags = ''): Promise<{ ok: boolean; output: string }> {
  const guard = join(import.meta.dirname, 'loopback-only.cjs')
  const options = `--require ${JSON.stringify(guard)} ${flags}`
  const env = { ...process.env, NODE_OPTIONS: options, NO_COLOR: '1' }
  const child = spawn(process.execPath, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] })
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk))
  return new Promise((resolve) => child.on('close', (code) => resolve({ ok: code === 0, output })))
}

async function inScratch<T>(action: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'alephium-suites-'))
  try {
    return await action(folder)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

function runTests(root: string, cwd: string, args: readonly string[]): Promise<Results> {
  return inScratch(async (folder) => {
    const file = join(folder, 'report.json')
    const { output } = await runNode(cwd, [...args, `--outputFile=${file}`, `--testTimeout=${TIMEOUT}`])
    if (!existsSync(file)) throw new Error(`The tests in ${cwd} wrote no report:\n${output}`)
    const report: Report = JSON.parse(readFileSync(file, 'utf8'))
    const results: Results = {}
    for (const { name, message, assertionResults } of report.testResults) {
      const path = relative(root, name)
      if (assertionResults.length === 0)
        results[path] = { status: 'not loaded', detail: message.slice(0, DETAIL_LENGTH) }
      for (const { fullName, status, failureMessages } of assertionResults) {
        let key = `${path}: ${fullName}`
        while (key in results) key += ' (again)'
        results[key] = { status, detail: failureMessages.join('\n').slice(0, DETAIL_LENGTH) }
      }
    }
    return results
  })
}

function testFiles(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.test.ts') && !path.includes('node_modules'))
    .map((path) => join(root, folder, path))
    .sort()
}

const resolveFrom = (project: string, id: string): string => createRequire(join(project, 'package.json')).resolve(id)

/** Tests and deployments write into their project, so each run gets a copy, with the same packages. */
function inCopy(project: string, packages: string, action: (copy: string) => Promise<Results>): Promise<Results> {
  return inScratch(async (folder) => {
    const copy = join(folder, basename(project))
    cpSync(project, copy, { recursive: true, filter: (path) => !['node_modules', '.git'].includes(basename(path)) })
    symlinkSync(packages, join(copy, 'node_modules'))
    return action(copy)
  })
}

/** Runs Jest without type checks, which do not involve the node and which some of the projects no longer pass. */
function jest(project: string, only: Filter, { deployFirst = false } = {}): Promise<Results> {
  const packages = dirname(dirname(resolveFrom(project, 'jest/package.json')))
  return inCopy(project, packages, async (copy) => {
    const files = testFiles(copy, 'test').filter(only)
    if (files.length === 0) return {}
    const deployment = deployFirst && { deploy: await runCli(copy, 'deploy') }
    const config = {
      rootDir: copy,
      roots: ['<rootDir>/test'],
      transform: { '\\.ts$': 'ts-jest' },
      globals: { 'ts-jest': { isolatedModules: true, diagnostics: false } },
    }
    const args = [join(packages, 'jest/bin/jest.js'), ...files, '-i', '--forceExit', '--json']
    return { ...deployment, ...(await runTests(dirname(copy), copy, [...args, '--config', JSON.stringify(config)])) }
  })
}

function digestOf(folder: string): string {
  const digest = createHash('sha256')
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
    if (name.endsWith('.ral.json')) digest.update(readFileSync(join(folder, name)))
  }
  return digest.digest('hex')
}

async function runCli(project: string, command: string): Promise<CaseResult> {
  // The older CLI's ts-node cannot load packages that offer ES modules to `require`.
  const flags = '--no-experimental-require-module'
  const { ok, output } = await runNode(project, [join(project, 'node_modules/@alephium/cli/cli.js'), command], flags)
  if (!ok) return { status: 'failed', detail: output.slice(-DETAIL_LENGTH) }
  return { status: 'passed', digest: digestOf(join(project, 'artifacts')) }
}

/** Each takes a checkout whose dependencies are installed. */
export const SUITES: Record<string, (root: string, only: Filter) => Promise<Results>> = {
  web3(root, only) {
    const files = ['test', 'packages/web3/src', 'packages/web3-wallet/src', 'packages/cli/src']
      .flatMap((folder) => testFiles(root, folder))
      .filter((file) => only(file) && /22973|setCurrentNodeProvider/.test(readFileSync(file, 'utf8')))
    return runTests(root, root, [join(root, 'node_modules/vitest/vitest.mjs'), 'run', ...files, '--reporter=json'])
  },
  /** Compiles and deploys `cli-project` with the `@alephium/cli` of an alephium-web3 checkout. */
  cli: (root) =>
    inCopy(join(import.meta.dirname, 'cli-project'), join(root, 'node_modules'), async (copy) => ({
      compile: await runCli(copy, 'compile'),
      deploy: await runCli(copy, 'deploy'),
    })),
  async examples(root, only) {
    const results: Results = {}
    // The Ayin example listens to the mainnet.
    const projects = readdirSync(root).filter((name) => existsSync(join(root, name, 'test')) && !name.includes('ayin'))
    for (const name of projects) Object.assign(results, await jest(join(root, name), only))
    return results
  },
  nft: (root, only) => jest(root, only, { deployFirst: true }),
  alphpad: (root, only) => jest(root, only),
}

import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { repository, run } from '../repo/run.js'
import type { Report } from './programs/measure.js'

export const QUOIN = join(repository, 'packages/cli/bin/quoin.js')

/** Clarinet needs an account to deploy from. These words are a test vector of BIP-39. */
const DEVNET_SETTINGS = `[network]
name = "devnet"

[accounts.deployer]
mnemonic = "${'abandon '.repeat(23)}art"
balance = 100_000_000_000_000
`

/** A scratch folder with the programs as JavaScript, so that no loader of TypeScript is measured. */
export class Workspace {
  readonly folder: string

  constructor() {
    // Inside the checkout, so that imports resolve.
    mkdirSync(join(repository, '.tmp'), { recursive: true })
    this.folder = mkdtempSync(join(repository, '.tmp/bench-'))
  }

  async fill(): Promise<void> {
    const [programs, projects] = [join(repository, 'tools/bench/programs'), join(this.folder, 'projects')]
    cpSync(join(repository, 'tools/bench/projects'), projects, { recursive: true })
    for (const project of ['token', 'fold']) {
      mkdirSync(join(projects, project, 'settings'))
      writeFileSync(join(projects, project, 'settings/Devnet.toml'), DEVNET_SETTINGS)
    }
    await build({
      entryPoints: readdirSync(programs).map((name) => join(programs, name)),
      outdir: this.folder,
      bundle: true,
      packages: 'external',
      format: 'esm',
      platform: 'node',
    })
  }

  /** Runs one work of a program in a new process. */
  async report(program: string, args: readonly string[], flags: readonly string[] = []): Promise<Report> {
    const output = await run(process.execPath, [...flags, `${program}.js`, ...args], this.folder)
    return JSON.parse(output.trimEnd().split('\n').at(-1) ?? '')
  }

  /** Times a Node program from its start to its end, and gives its output as the result. */
  time(args: readonly string[], cwd = this.folder): Report {
    const start = performance.now()
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    })
    const seconds = (performance.now() - start) / 1000
    if (status !== 0) throw new Error(`node ${args.join(' ')} failed\n${stdout}${stderr}`)
    return { figure: seconds, results: [stdout] }
  }

  remove(): void {
    rmSync(this.folder, { recursive: true })
  }
}

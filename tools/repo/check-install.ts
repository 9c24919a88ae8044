// Installs Quoin outside the checkout as users do, from its tarballs and from a git URL, and follows `quoin init`
// to a passing test and a deploy for each chain. It installs what is committed by git, and what `npm run pack` wrote.
//   npm run check:install [-- tarballs | git]
import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { createInterface } from 'node:readline'
import { pathToFileURL } from 'node:url'
import { repository, run } from './run.js'

const chains = readdirSync(join(repository, 'packages/cli/templates'))
const scratch = mkdtempSync(join(tmpdir(), 'quoin-install-'))

// Quoin's scope is pointed at a registry of our own, which has nothing and notes what it is asked for.
const asked: string[] = []
const registry = createServer((request, response) => {
  asked.push(request.url ?? '')
  response.writeHead(404).end()
})
await new Promise<void>((resolve) => registry.listen(0, '127.0.0.1', resolve))

// `npm run` passes on the checkout's own settings and commands, which a user's shell would not have.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^npm_(config_local_prefix|package_|lifecycle_)/.test(name),
)
const env = {
  ...Object.fromEntries(inherited),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.startsWith(repository))
    .join(delimiter),
  'npm_config_@quoin:registry': `http://127.0.0.1:${Object(registry.address()).port}`,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
}
const npm = (folder: string, ...args: string[]): Promise<string> => run('npm', args, folder, env)
const quoin = (folder: string, ...args: string[]): Promise<string> =>
  run(join(folder, 'node_modules/.bin/quoin'), args, folder, env)

function tarballs(): Record<string, string> {
  const specs = readdirSync(join(repository, 'packages')).map((name) => {
    const { version } = JSON.parse(readFileSync(join(repository, 'packages', name, 'package.json'), 'utf8'))
    const path = join(repository, 'tarballs', `quoin-${name}-${version}.tgz`)
    assert(existsSync(path), `${path} is missing: run npm run pack`)
    return [`@quoin/${name}`, `file:${path}`]
  })
  return Object.fromEntries(specs)
}

async function install(name: string, manifest: object): Promise<string> {
  const folder = join(scratch, name)
  mkdirSync(folder)
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest))
  await npm(folder, 'install')
  return folder
}

async function deployOnDevnet(project: string): Promise<void> {
  const command = join(project, 'node_modules/.bin/quoin')
  const devnet = spawn(command, ['devnet', '--port', '0'], { cwd: project, env, stdio: ['ignore', 'pipe', 'ignore'] })
  try {
    const lines = createInterface(devnet.stdout)
    const [url] = await Promise.race([once(lines, 'line'), once(lines, 'close')])
    assert(url, 'quoin devnet did not start')
    await quoin(project, 'deploy', '--network', 'devnet', '--url', url)
    assert.match(readFileSync(join(project, 'quoin.deployments.json'), 'utf8'), /"address"/)
  } finally {
    devnet.kill()
  }
}

async function startProjects(origin: string, host: string, expected: RegExp): Promise<void> {
  let previous: string | undefined
  for (const chain of chains) {
    const project = join(scratch, `${origin}-${chain}`)
    await quoin(host, 'init', project, '--chain', chain)
    assert.match(readFileSync(join(project, 'package.json'), 'utf8'), expected)
    // From git, every project has the same dependencies, and installing them builds all of Quoin.
    if (origin === 'git' && previous) renameSync(join(previous, 'node_modules'), join(project, 'node_modules'))
    else await npm(project, 'install')
    previous = project
    assert.match(await npm(project, 'test'), /\d+ passed/)
    await npm(project, 'run', 'typecheck')
    await quoin(project, 'check')
    await deployOnDevnet(project)
    console.log(`${origin}, ${chain}: quoin init, its test, its types, quoin devnet and quoin deploy pass`)
  }
}

async function fromTarballs(): Promise<void> {
  const overrides = tarballs()
  const on = (name: string) => ({ dependencies: { [name]: overrides[name] }, overrides })
  await startProjects('tarballs', await install('tarballs', on('@quoin/cli')), /quoin-cli-.*\.tgz/)
  for (const chain of chains) {
    const modules = join(await install(`dapp-${chain}`, on(`@quoin/${chain}`)), 'node_modules')
    assert.deepEqual(readdirSync(join(modules, '@quoin')).sort(), [chain, 'core', 'serialization'].sort())
    assert(!existsSync(join(modules, 'ts-morph')), 'a dApp must not get ts-morph')
    console.log(`tarballs, ${chain}: a dApp gets no other chain and no generator`)
  }
}

async function fromGit(): Promise<void> {
  const url = `git+${pathToFileURL(repository).href.replace(/\/$/, '')}`
  await startProjects('git', await install('git', { dependencies: { quoin: url } }), /git\+file:/)
}

try {
  const [only] = process.argv.slice(2)
  assert([undefined, 'tarballs', 'git'].includes(only), 'The argument is tarballs or git')
  const origins = Object.entries({ tarballs: fromTarballs, git: fromGit }).filter(([name]) => !only || name === only)
  // Both end before their folder is removed, even if one fails.
  for (const result of await Promise.allSettled(origins.map(([, check]) => check()))) {
    if (result.status === 'rejected') throw result.reason
  }
  assert.deepEqual(asked, [], "A registry was asked for Quoin's packages")
} finally {
  registry.close()
  rmSync(scratch, { recursive: true, force: true })
}

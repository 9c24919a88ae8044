// Joins each package's modules, as `tsc -b` wrote them, into a few files under dist/bundled. Node takes about a
// millisecond to load a module however small it is, so the "node" export condition serves these. Bundlers for the
// browser get the separate modules, of which they can drop more.
//   node tools/repo/bundle.js [PACKAGE_FOLDER...]
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { rolldown } from 'rolldown'

/**
 * Modules that are loaded by their path and not through a manifest. Like exports, they keep their place in the folder.
 * @type {Record<string, string[]>}
 */
const LOADED_BY_PATH = {
  cli: ['main'],
  'test-kit': ['clarinet/environment', 'clarinet/sdk', 'clarinet/setup'],
}

/**
 * Libraries that a devnet needs before its first call. They are some forty modules, of which it uses a small part, so
 * that part is joined in too. A dApp's bundler still gets the installed ones.
 */
const JOINED = /^(@noble\/|@scure\/|js-yaml$|smol-toml$)/

/**
 * The name, version and licence of each library that has code in `modules`.
 * @param {string[]} modules
 */
function noticesFor(modules) {
  const folders = modules.flatMap((path) => /^.*[\\/]node_modules[\\/](@[\w-]+[\\/])?[\w.-]+/.exec(path)?.[0] ?? [])
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
    return `${name} ${version}\n\n${readFileSync(join(folder, 'LICENSE'), 'utf8').trim()}\n`
  })
  return notices.join('\n\n')
}

/**
 * The modules that a package's manifest expects in the bundle, without folder and extension.
 * @param {string} folder
 */
function exportedFrom(folder) {
  const { exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  return Object.values(exports).flatMap((target) => /^\.\/dist\/bundled\/(.*)\.js$/.exec(target.node)?.[1] ?? [])
}

/**
 * Leaves exactly `files` in `folder`. One that has not changed is not touched, so a watcher sees no change.
 * @param {string} folder
 * @param {Map<string, string>} files
 */
function replaceFiles(folder, files) {
  for (const [path, text] of files) {
    if (existsSync(path) && readFileSync(path, 'utf8') === text) continue
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, text)
  }
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    if (name.endsWith('.js') && !files.has(join(folder, name))) rmSync(join(folder, name))
  }
}

/** @param {string} folder */
async function bundle(folder) {
  const entries = [...exportedFrom(folder), ...(LOADED_BY_PATH[basename(folder)] ?? [])]
  // All entries go through one build, so that a module which they share still exists once.
  const build = await rolldown({
    input: Object.fromEntries(entries.map((name) => [name, join(folder, 'dist', `${name}.js`)])),
    cwd: folder,
    platform: 'node',
    external: (id) => /^(?![A-Za-z]:)[@\w]/.test(id) && !JOINED.test(id),
    // What one entry loads lazily, another may import outright.
    checks: { ineffectiveDynamicImport: false },
  })
  const { output } = await build.generate({
    chunkFileNames: 'chunks/[name]-[hash].js',
    minifyInternalExports: false,
    comments: { jsdoc: false },
  })
  await build.close()
  const target = join(folder, 'dist/bundled')
  const chunks = output.filter((file) => file.type === 'chunk')
  const files = new Map(chunks.map(({ fileName, code }) => [join(target, fileName), code]))
  const notices = noticesFor(chunks.flatMap(({ moduleIds }) => moduleIds))
  if (notices) files.set(join(target, 'THIRD-PARTY-LICENSES'), notices)
  replaceFiles(target, files)
}

const root = fileURLToPath(new URL('../..', import.meta.url))
/** @type {{ references: { path: string }[] }} */
const { references } = JSON.parse(readFileSync(join(root, 'tsconfig.json'), 'utf8'))
const given = process.argv.slice(2).map((folder) => resolve(folder))
await Promise.all((given.length > 0 ? given : references.map(({ path }) => join(root, path))).map(bundle))

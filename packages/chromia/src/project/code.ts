import type { Json } from '@quoin/core/adapter'
import { assertNoErrors, joinPath, memoryFiles, type Source } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { decodeGtv, encodeGtv, type Gtv, isGtvArray, isGtvDict } from '@quoin/serialization/gtv'
import { hex } from '@scure/base'
import type { App } from '../language/app.js'
import { compile } from '../language/compile.js'
import type { ChainSettings } from '../vm/context.js'
import type { BlockchainSettings } from './manifest.js'

/** What a blockchain is started from. Rell has no bytecode: a node takes the sources too. */
type RellCode = {
  readonly version: 1
  readonly root: string
  readonly module: string
  /** By path. */
  readonly sources: Readonly<Record<string, string>>
  /** The blockchain's configuration as GTV, in hex. */
  readonly config: string
}

export type Configuration = Pick<ChainSettings, 'moduleArgs' | 'rawConfig' | 'merkleVersion' | 'strictArguments'>

function dictAt(gtv: Gtv | undefined, ...keys: string[]): ReadonlyMap<string, Gtv> {
  const [key, ...rest] = keys
  if (gtv === undefined || !isGtvDict(gtv)) return new Map()
  return key === undefined ? gtv : dictAt(gtv.get(key), ...rest)
}

const STANDARD_MODULES = [
  'net.postchain.rell.module.RellPostchainModuleFactory',
  'net.postchain.gtx.StandardOpsGTXModule',
]

/** The `config` section, with what Chromia's tools add to it: the module, its arguments, and the node's defaults. */
export function rawConfigOf({ config, module, moduleArgs, rellVersion, strictArguments }: BlockchainSettings): Gtv {
  const rell = new Map<string, Gtv>([
    ...dictAt(config, 'gtx', 'rell'),
    ['modules', [module]],
    ['moduleArgs', moduleArgs],
  ])
  if (strictArguments ?? true) rell.set('strictGtvConversion', 1n)
  if (rellVersion !== undefined) rell.set('version', rellVersion)
  const own = dictAt(config, 'gtx').get('modules') ?? []
  const modules = [...new Set([...STANDARD_MODULES, ...(isGtvArray(own) ? own : [])])]
  return new Map<string, Gtv>([
    ['configurationfactory', 'net.postchain.gtx.GTXBlockchainConfigurationFactory'],
    ...config,
    [
      'blockstrategy',
      new Map([['name', 'net.postchain.base.BaseBlockBuildingStrategy'], ...dictAt(config, 'blockstrategy')]),
    ],
    ['features', new Map([['merkle_hash_version', 2n], ...dictAt(config, 'features')])],
    ['gtx', new Map([...dictAt(config, 'gtx'), ['modules', modules], ['rell', rell]])],
  ])
}

/** `base`, with each entry of `changes` in its place, down to `depth` dicts. */
function overlay(base: Gtv | undefined, changes: Gtv, depth: number): Gtv {
  if (depth === 0 || !isGtvDict(base) || !isGtvDict(changes)) return changes
  return new Map([
    ...base,
    ...Array.from(changes, ([key, item]) => [key, overlay(base.get(key), item, depth - 1)] as const),
  ])
}

/** A configuration in which some attributes of some modules' arguments have other values. */
export function withModuleArgs(rawConfig: Gtv, moduleArgs: Gtv): Gtv {
  const path = ['gtx', 'rell', 'moduleArgs']
  return overlay(
    rawConfig,
    path.reduceRight<Gtv>((inner, key) => new Map([[key, inner]]), moduleArgs),
    path.length + 2,
  )
}

export function configurationOf(rawConfig: Gtv): Configuration {
  const merkleVersion = dictAt(rawConfig, 'features').get('merkle_hash_version') === 1n ? 1 : 2
  return {
    rawConfig,
    merkleVersion,
    strictArguments: dictAt(rawConfig, 'gtx', 'rell').get('strictGtvConversion') === 1n,
    moduleArgs: dictAt(rawConfig, 'gtx', 'rell', 'moduleArgs'),
  }
}

const apps = new WeakMap<object, App>()

/** Its paths start at the project's folder, so that the code is the same wherever the project lies. */
export function codeOf(
  app: App,
  folders: { readonly project: string; readonly source: string },
  sources: readonly Source[],
  settings: BlockchainSettings,
): Json {
  const within = (path: string): string =>
    `${path}/`.startsWith(`${folders.project}/`) ? joinPath('.', path.slice(folders.project.length + 1)) : path
  const root = within(folders.source)
  const texts = Object.fromEntries(sources.map(({ path, text }) => [within(path), text]))
  const code: RellCode = {
    version: 1,
    root,
    module: settings.module,
    sources: texts,
    config: hex.encode(encodeGtv(rawConfigOf(settings))),
  }
  apps.set(code, app)
  return code
}

function isRellCode(code: unknown): code is RellCode {
  if (typeof code !== 'object' || code === null) return false
  const { version, root, module, sources, config }: Partial<Record<keyof RellCode, unknown>> = code
  const texts =
    typeof sources === 'object' && sources !== null ? [root, module, config, ...Object.values(sources)] : [undefined]
  return version === 1 && texts.every((text) => typeof text === 'string')
}

/** Checks an artifact's code, once for each artifact. */
export function openCode(code: Json): Configuration & { readonly app: App } {
  const invalid = () =>
    new QuoinError(
      'INVALID_ARTIFACT',
      'This is not Rell code from this version of Quoin: generate the client again',
      {},
    )
  if (!isRellCode(code)) throw invalid()
  const rawConfig = decodeGtv(hex.decode(code.config))
  let app = apps.get(code)
  if (!app) {
    const version = dictAt(rawConfig, 'gtx', 'rell').get('version')?.toString()
    const compiled = compile({ files: memoryFiles(code.sources), root: code.root, modules: [code.module], version })
    assertNoErrors(compiled.diagnostics)
    if (!compiled.app) throw invalid()
    app = compiled.app
    apps.set(code, app)
  }
  return { app, ...configurationOf(rawConfig) }
}

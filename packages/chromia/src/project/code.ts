import type { Json } from '@quoin/core/adapter'
import { assertNoErrors, baseName, joinPath, memoryFiles, type Source } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { decodeGtv, encodeGtv, type Gtv, isGtvDict } from '@quoin/serialization/gtv'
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

export type Configuration = Pick<ChainSettings, 'moduleArgs' | 'rawConfig' | 'merkleVersion'>

function dictAt(gtv: Gtv | undefined, ...keys: string[]): ReadonlyMap<string, Gtv> {
  const [key, ...rest] = keys
  if (gtv === undefined || !isGtvDict(gtv)) return new Map()
  return key === undefined ? gtv : dictAt(gtv.get(key), ...rest)
}

/** The `config` section, with the module and its arguments where a node looks for them. */
export function rawConfigOf({
  config,
  module,
  moduleArgs,
}: Pick<BlockchainSettings, 'config' | 'module' | 'moduleArgs'>): Gtv {
  const rell = new Map([...dictAt(config, 'gtx', 'rell'), ['modules', [module]], ['moduleArgs', moduleArgs]])
  return new Map([...config, ['gtx', new Map([...dictAt(config, 'gtx'), ['rell', rell]])]])
}

export function configurationOf(rawConfig: Gtv): Configuration {
  const merkleVersion = dictAt(rawConfig, 'features').get('merkle_hash_version') === 1n ? 1 : 2
  return { rawConfig, merkleVersion, moduleArgs: dictAt(rawConfig, 'gtx', 'rell', 'moduleArgs') }
}

const apps = new WeakMap<object, App>()

/** Its paths start at the source folder's name, so that the code is the same wherever the project lies. */
export function codeOf(app: App, folder: string, sources: readonly Source[], settings: BlockchainSettings): Json {
  const root = /^\.*$/.test(baseName(folder)) ? '.' : baseName(folder)
  const within = (path: string): string => joinPath(root, folder === '.' ? path : path.slice(folder.length + 1))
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
  let app = apps.get(code)
  if (!app) {
    const compiled = compile({ files: memoryFiles(code.sources), root: code.root, modules: [code.module] })
    assertNoErrors(compiled.diagnostics)
    if (!compiled.app) throw invalid()
    app = compiled.app
    apps.set(code, app)
  }
  return { app, ...configurationOf(decodeGtv(hex.decode(code.config))) }
}

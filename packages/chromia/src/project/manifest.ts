import { diagnose, type Files, joinPath, parentPath, Refusal, readSource, Source } from '@quoin/core/engine'
import { quote } from '@quoin/serialization'
import { type Gtv, isGtvArray, isGtvDict } from '@quoin/serialization/gtv'
import { hex } from '@scure/base'
import { FAILSAFE_SCHEMA, load, Type, YAMLException } from 'js-yaml'
import { isSince } from '../language/version.js'

export const MANIFEST = 'chromia.yml'

interface TestSettings {
  readonly modules: readonly string[]
  readonly moduleArgs: ReadonlyMap<string, Gtv>
}

export interface BlockchainSettings {
  readonly name: string
  readonly module: string
  /** `type: library`: it is checked and tested, but cannot be deployed. */
  readonly library?: boolean
  readonly rellVersion?: string | undefined
  readonly strictArguments?: boolean
  readonly moduleArgs: ReadonlyMap<string, Gtv>
  readonly config: ReadonlyMap<string, Gtv>
  readonly test: TestSettings
}

export interface Manifest {
  /** The `chromia.yml`, or the folder of a project without one. */
  readonly file: string
  /** The folder from which module names count. */
  readonly sourceFolder: string
  readonly rellVersion: string | undefined
  readonly blockchains: readonly BlockchainSettings[]
  readonly test: TestSettings
}

const MAX_INCLUDE_DEPTH = 16
/** Aliases can make a small file stand for a huge document. */
const MAX_VALUES = 1_000_000
const MAX_DEPTH = 100

function invalid(file: string, message: string, source?: Source, start = 0): never {
  throw new Refusal(diagnose('error', 'invalid-manifest', message, source ? { source, start, end: start + 1 } : file))
}

/** YAML's plain scalars, with integers kept exact. */
const plain = (tag: string, pattern: RegExp, construct: (text: string) => unknown) =>
  new Type(`tag:yaml.org,2002:${tag}`, { kind: 'scalar', resolve: (text) => pattern.test(text ?? ''), construct })

function readYaml(files: Files, file: string, depth: number): unknown {
  const source = readSource(files, file)
  if (!(source instanceof Source)) throw new Refusal(source)
  if (depth > MAX_INCLUDE_DEPTH) invalid(file, `!include nests more than ${MAX_INCLUDE_DEPTH} deep`)
  const include = (target: string): unknown => {
    const [path = '', key] = target.split('#')
    const included = readYaml(files, joinPath(parentPath(file), path), depth + 1)
    return key === undefined ? included : new Map(Object.entries(included ?? {})).get(key)
  }
  const schema = FAILSAFE_SCHEMA.extend({
    implicit: [
      plain('null', /^(~|null|Null|NULL|)$/, () => null),
      plain('bool', /^(true|false)$/i, (text) => (/^t/i.test(text) ? 1n : 0n)),
      plain('int', /^(-?\d+|0x[\da-fA-F]+)$/, BigInt),
      plain('bigint', /^-?\d+L$/, (text) => new BigIntegerText(text)),
      plain('merge', /^<<$/, String),
    ],
    explicit: [new Type('!include', { kind: 'scalar', construct: include })],
  })
  try {
    // No environment reaches the compiler, so `${NAME:-default}` is its default.
    return load(
      source.text.replace(/\$\{\w+(?::?-([^}\n]*))?\}/g, (_, fallback?: string) => fallback ?? '""'),
      { schema },
    )
  } catch (error) {
    if (error instanceof RangeError) invalid(file, 'The file nests too deep')
    if (!(error instanceof YAMLException)) throw error
    const line = source.text
      .split('\n')
      .slice(0, error.mark?.line ?? 0)
      .join('\n').length
    return invalid(file, error.reason, source, line && line + 1)
  }
}

class BigIntegerText {
  readonly value: bigint

  constructor(text: string) {
    this.value = BigInt(text.slice(0, -1))
  }
}

function gtvOf(document: unknown, file: string): Gtv {
  let count = 0
  const convert = (value: unknown, depth: number): Gtv => {
    if (++count > MAX_VALUES || depth > MAX_DEPTH)
      invalid(file, `The file holds more than ${MAX_VALUES} values, or nests more than ${MAX_DEPTH} deep`)
    if (typeof value === 'string') return /^x"([\da-f]{2})*"$/i.test(value) ? hex.decode(value.slice(2, -1)) : value
    if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? value : { bigInteger: value }
    if (value instanceof BigIntegerText) return { bigInteger: value.value }
    if (Array.isArray(value)) return value.map((item) => convert(item, depth + 1))
    return value ? new Map(Object.entries(value).map(([key, item]) => [key, convert(item, depth + 1)])) : null
  }
  return convert(document, 0)
}

/** Reads a `chromia.yml`, or throws a `Refusal`. Sections that concern only a node or a deployment are ignored. */
export function readManifest(files: Files, file: string): Manifest {
  const section = (value: Gtv | undefined, name: string): ReadonlyMap<string, Gtv> =>
    value === undefined || value === null
      ? new Map()
      : isGtvDict(value)
        ? value
        : invalid(file, `${quote(name)} must be a mapping`)
  const text = (value: Gtv | undefined, name: string): string =>
    typeof value === 'string' ? value : invalid(file, `${quote(name)} must be text`)
  const tests = (parent: ReadonlyMap<string, Gtv>): TestSettings => {
    const test = section(parent.get('test'), 'test')
    const modules = test.get('modules') ?? []
    return {
      modules: isGtvArray(modules)
        ? modules.map((name) => text(name, 'test.modules'))
        : invalid(file, '"test.modules" must be a list'),
      moduleArgs: section(test.get('moduleArgs'), 'test.moduleArgs'),
    }
  }
  const root = section(gtvOf(readYaml(files, file, 0), file), MANIFEST)
  const compile = section(root.get('compile'), 'compile')
  const rellVersion = compile.has('rellVersion') ? text(compile.get('rellVersion'), 'compile.rellVersion') : undefined
  if (!/^\d+\.\d+\.\d+$/.test(rellVersion ?? '0.0.0'))
    invalid(file, '"compile.rellVersion" must be three numbers, such as 0.14.5')
  const blockchains = [...section(root.get('blockchains'), 'blockchains')].flatMap(([name, value]) => {
    const settings = section(value, name)
    // Such a blockchain serves only a web site.
    if (settings.has('webStatic') && !settings.has('module')) return []
    return {
      name,
      rellVersion,
      library: /^library$/i.test(String(settings.get('type'))),
      strictArguments: compile.get('strictGtvConversion') !== 0n && isSince(rellVersion, '0.13.9'),
      module: text(settings.get('module'), `${name}.module`),
      moduleArgs: section(settings.get('moduleArgs'), `${name}.moduleArgs`),
      config: section(settings.get('config'), `${name}.config`),
      test: tests(settings),
    }
  })
  return {
    file,
    sourceFolder: joinPath(parentPath(file), text(compile.get('source') ?? 'src', 'compile.source')),
    rellVersion,
    blockchains,
    test: tests(root),
  }
}

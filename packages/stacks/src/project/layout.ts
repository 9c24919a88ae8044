import {
  baseName,
  type Diagnostic,
  diagnose,
  type Files,
  findFiles,
  joinPath,
  parentPath,
  Source,
} from '@quoin/core/engine'
import { quote } from '@quoin/serialization'
import { type Epoch, LATEST_EPOCH } from '@quoin/serialization/clarity/internal'
import { type ClarityVersion, defaultVersion } from '../language/versions.js'
import { addressIn, contractIdOf, isDeployableName, nameIn } from './ids.js'
import { isInterfaceFile } from './interface-file.js'
import { MANIFEST, type Manifest, readManifest } from './manifest.js'
import { DEFAULT_DEPLOYER, readClarity, type Unit } from './unit.js'

/** The version and epoch of files that no manifest lists. */
export interface LooseRules {
  readonly version?: ClarityVersion | undefined
  readonly epoch?: Epoch | undefined
}

/** The contracts that some paths stand for. */
export interface Layout extends Manifest {
  /** The path of the Clarinet.toml, if there is one. */
  readonly manifest?: string
  /** The ids that were asked for. Other units count only if these need them. */
  readonly wanted: readonly string[]
  readonly interfaces: readonly string[]
  /** A contract that was not asked for, but lies beside one that was. */
  sibling?(id: string): Unit | undefined
}

const MANIFEST_SEARCH_DEPTH = 4

const isFolder = (files: Files, path: string) => files.list(path) !== undefined
const jsonIn = (files: Files, folder: string) =>
  (files.list(folder) ?? []).filter(({ name }) => name.endsWith('.json')).map(({ name }) => joinPath(folder, name))

/** Whether a path is a Clarinet project, a contract or an interface, or a folder with contracts or interfaces. */
export function detect(files: Files, path: string): boolean {
  if (!isFolder(files, path))
    return path.endsWith('.clar') || baseName(path) === MANIFEST || isInterfaceFile(files, path)
  if (files.read(joinPath(path, MANIFEST)) || findFiles(files, path, '.clar').length > 0) return true
  return jsonIn(files, path).some((file) => isInterfaceFile(files, file))
}

/** The manifests that a folder stands for: its own, or else those in the folders below it. */
function manifestsIn(files: Files, folder: string): string[] {
  const own = joinPath(folder, MANIFEST)
  return files.read(own) ? [own] : findFiles(files, folder, MANIFEST).filter((path) => baseName(path) === MANIFEST)
}

function manifestAbove(files: Files, path: string): string | undefined {
  let folder = parentPath(path)
  for (let depth = 0; depth < MANIFEST_SEARCH_DEPTH; depth++, folder = parentPath(folder)) {
    if (files.read(joinPath(folder, MANIFEST))) return joinPath(folder, MANIFEST)
  }
  return undefined
}

/** A file that no manifest lists. It is named `name.clar`, or `ADDRESS.name.clar` if it is already deployed. */
function readLoose(files: Files, path: string, rules: LooseRules): Unit | Diagnostic {
  const source = readClarity(files, path)
  if (!(source instanceof Source)) return source
  const stem = baseName(path).replace(/\.clar$/, '')
  const deployed = contractIdOf(stem)
  if (!deployed && !isDeployableName(stem)) {
    const hint = 'Rename the file: a letter, then up to 39 letters, digits, - and _'
    return diagnose('error', 'invalid-name', `${quote(stem)} cannot name a contract`, path, hint)
  }
  const { epoch = LATEST_EPOCH, version = defaultVersion(epoch) } = rules
  const id = deployed ?? `${DEFAULT_DEPLOYER}.${stem}`
  return {
    id,
    source,
    version,
    epoch,
    role: deployed ? 'requirement' : 'own',
    versionIsGuess: rules.version === undefined,
  }
}

function looseLayout(
  files: Files,
  root: string,
  paths: readonly string[],
  rules: LooseRules,
  diagnostics: Diagnostic[],
): Layout {
  const sources = paths.filter((path) => !path.endsWith('.json'))
  const units = new Map<string, Unit>()
  const unreadable: string[] = []
  for (const path of sources) {
    const unit = readLoose(files, path, rules)
    const twin = 'id' in unit ? units.get(unit.id) : undefined
    if (!('id' in unit)) {
      diagnostics.push(unit)
      unreadable.push(`${DEFAULT_DEPLOYER}.${baseName(path).replace(/\.clar$/, '')}`)
    } else if (twin) {
      diagnostics.push(diagnose('error', 'duplicate-contract', `${twin.source.path} has the same name`, path))
    } else units.set(unit.id, unit)
  }
  const folders = [...new Set(sources.map(parentPath))]
  return {
    root,
    units: [...units.values()],
    wanted: [...units.keys()],
    interfaces: paths.filter((path) => path.endsWith('.json')),
    unreadable,
    requirements: [],
    cache: joinPath(root, '.cache'),
    accounts: [],
    sibling(id) {
      const stem = addressIn(id) === DEFAULT_DEPLOYER ? nameIn(id) : id
      return folders
        .map((folder) => readLoose(files, joinPath(folder, `${stem}.clar`), rules))
        .find((unit) => 'id' in unit)
    },
  }
}

function manifestLayout(files: Files, path: string, diagnostics: Diagnostic[]): Layout {
  const manifest = readManifest(files, path, diagnostics)
  return { ...manifest, manifest: path, wanted: manifest.units.map(({ id }) => id), interfaces: [] }
}

/** Files that a manifest above them lists are read as it says, with only the contracts that they need. */
function listedLayout(files: Files, paths: readonly string[], diagnostics: Diagnostic[]): Layout | undefined {
  const manifest = paths[0] === undefined ? undefined : manifestAbove(files, paths[0])
  if (manifest === undefined) return undefined
  const found: Diagnostic[] = []
  const layout = manifestLayout(files, manifest, found)
  const listed = layout.units.filter(({ source }) => paths.includes(source.path))
  if (!paths.some((path) => listed.some(({ source }) => source.path === path))) return undefined
  diagnostics.push(...found)
  for (const path of paths.filter((each) => !listed.some(({ source }) => source.path === each))) {
    diagnostics.push(
      diagnose('warning', 'not-in-manifest', `${manifest} does not list this file, so it is left out`, path),
    )
  }
  return { ...layout, wanted: listed.map(({ id }) => id) }
}

/** Finds and reads the contracts that one folder, a manifest or some files stand for. */
export function readLayout(
  files: Files,
  given: readonly string[],
  rules: LooseRules,
  diagnostics: Diagnostic[],
): Layout {
  const paths = given.map((path) => joinPath(path))
  const [first = '.'] = paths
  const root = isFolder(files, first) ? first : parentPath(first)
  const manifests = paths.flatMap((path) =>
    isFolder(files, path) ? manifestsIn(files, path) : baseName(path) === MANIFEST ? path : [],
  )
  const [manifest, another] = new Set(manifests)
  if (another !== undefined) {
    const message = `There are several Clarinet projects here, such as ${manifest} and ${another}`
    diagnostics.push(diagnose('error', 'several-projects', message, first, 'Name one of them'))
    return looseLayout(files, root, [], rules, diagnostics)
  }
  if (manifest !== undefined) return manifestLayout(files, manifest, diagnostics)
  const contents = paths.flatMap((path) =>
    isFolder(files, path)
      ? [...findFiles(files, path, '.clar'), ...jsonIn(files, path).filter((file) => isInterfaceFile(files, file))]
      : path,
  )
  if (contents.length === 0)
    diagnostics.push(diagnose('error', 'no-contracts', 'There are no Clarity contracts here', first))
  const unique = [...new Set(contents)]
  return listedLayout(files, unique, diagnostics) ?? looseLayout(files, root, unique, rules, diagnostics)
}

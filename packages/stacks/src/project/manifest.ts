import { isRecord } from '@quoin/core/adapter'
import { baseName, type Diagnostic, type Files, joinPath, parentPath, Source } from '@quoin/core/engine'
import { quote } from '@quoin/serialization'
import { EPOCHS, type Epoch, formatEpoch, LATEST_EPOCH } from '@quoin/serialization/clarity/internal'
import { defaultVersion, firstEpochOf, isClarityVersion } from '../language/versions.js'
import { type ProjectAccount, readAccounts } from './accounts.js'
import { contractIdOf, isDeployableName } from './ids.js'
import { settingText, type Table, TomlFile } from './toml.js'
import { DEFAULT_DEPLOYER, readClarity, type Unit } from './unit.js'

export const MANIFEST = 'Clarinet.toml'

/** What Clarinet 3.21 takes a contract's epoch to be where the manifest names none, and where it says `latest`. */
const IMPLIED_EPOCHS = { absent: 2.05, latest: 3.4 } as const

/** Clarinet skips other keys in silence, so that a misspelt one changes the rules. Its early versions wrote `depends_on`. */
const CONTRACT_KEYS = ['path', 'clarity_version', 'epoch', 'deployer', 'depends_on']

/** What a Clarinet.toml and the settings beside it describe. */
export interface Manifest {
  readonly root: string
  readonly units: readonly Unit[]
  /** Contracts that the manifest lists, and that could not be read. */
  readonly unreadable: readonly string[]
  readonly requirements: readonly string[]
  readonly cache: string
  readonly accounts: readonly ProjectAccount[]
}

/** An epoch as a manifest, a plan or an option writes it: `2.5`, `"3.0"` or `"latest"`. */
export function epochOf(value: unknown): Epoch | undefined {
  if (value === 'latest') return LATEST_EPOCH
  return typeof value === 'number' || typeof value === 'string'
    ? EPOCHS.find((epoch) => epoch === Number(value))
    : undefined
}

export const epochChoices = (): string => `${EPOCHS.map(formatEpoch).join(', ')} or latest`

function readRules(file: TomlFile, name: string, table: Table): Pick<Unit, 'version' | 'epoch'> | undefined {
  const refuse = (key: string, message: string) => file.report([`contracts.${name}`, key], message)
  const stated = table.clarity_version
  if (stated !== undefined && !isClarityVersion(stated))
    return refuse('clarity_version', '`clarity_version` must be 1 to 6')
  const implied = table.epoch === undefined ? IMPLIED_EPOCHS.absent : table.epoch === 'latest' && IMPLIED_EPOCHS.latest
  const epoch = epochOf(implied ? Math.max(implied, firstEpochOf[stated ?? 1]) : table.epoch)
  if (epoch === undefined) return refuse('epoch', `\`epoch\` must be ${epochChoices()}`)
  const version = stated ?? defaultVersion(epoch)
  if (firstEpochOf[version] > epoch) {
    return refuse('epoch', `Clarity ${version} needs epoch ${formatEpoch(firstEpochOf[version])} or later`)
  }
  return { version, epoch }
}

function readRequirements(file: TomlFile, project: Table): string[] {
  const { requirements = [] } = project
  if (!Array.isArray(requirements)) return file.report(['requirements'], '`requirements` must be an array') ?? []
  return requirements.flatMap((entry: unknown) => {
    const text = isRecord(entry) && typeof entry.contract_id === 'string' ? entry.contract_id : ''
    return (
      contractIdOf(text) ??
      file.report(['requirements', text], 'A requirement is `{ contract_id = "ADDRESS.name" }`') ??
      []
    )
  })
}

/** Reads a Clarinet.toml, its accounts and its contracts' sources. */
export function readManifest(files: Files, path: string, diagnostics: Diagnostic[]): Manifest {
  const root = parentPath(path)
  const file = new TomlFile(files, path, diagnostics)
  const project = isRecord(file.root.project) ? file.root.project : {}
  const remote = isRecord(file.root.repl) && isRecord(file.root.repl.remote_data) ? file.root.repl.remote_data : {}
  const isRemote = remote.enabled === true
  if (isRemote) file.report(['remote_data'], 'Quoin does not read remote state: its devnet starts empty', 'warning')
  if (
    isRecord(project.override_boot_contracts_source) &&
    Object.keys(project.override_boot_contracts_source).length > 0
  ) {
    file.report(['override_boot_contracts_source'], 'Quoin does not support `override_boot_contracts_source`')
  }
  const accounts = readAccounts(files, root, isRemote && remote.use_mainnet_wallets === true, diagnostics)
  const units: Unit[] = []
  const unreadable: string[] = []

  for (const [name, table] of file.tables('contracts')) {
    const refuse = (key: string, message: string) => file.report([`contracts.${name}`, key], message)
    const { deployer = 'deployer' } = table
    const account = accounts.find((each) => each.name === deployer)
    const id = `${account?.address ?? DEFAULT_DEPLOYER}.${name}`
    const rules = readRules(file, name, table)
    for (const key of Object.keys(table).filter((each) => !CONTRACT_KEYS.includes(each))) {
      const message = `${quote(key)} is ignored: a contract has ${CONTRACT_KEYS.join(', ')}`
      file.report([`contracts.${name}`, key], message, 'warning')
    }
    if (!isDeployableName(name)) refuse('', `${quote(name)} cannot name a contract`)
    else if (!account && deployer !== 'deployer')
      refuse('deployer', `There is no account ${quote(settingText(deployer))}`)
    else if (typeof table.path !== 'string') refuse('', `The contract \`${name}\` needs a \`path\``)
    else {
      const source = readClarity(files, joinPath(root, table.path))
      if (source instanceof Source && rules) units.push({ id, source, ...rules, role: 'own' })
      else if (!(source instanceof Source)) {
        if (source.code === 'file-not-found')
          refuse(
            'path',
            `There is no file ${quote(table.path)} for the contract \`${name}\`${otherCase(files, root, table.path)}`,
          )
        else diagnostics.push(source)
      }
    }
    if (units.at(-1)?.id !== id) unreadable.push(id)
  }

  const cache = joinPath(root, typeof project.cache_dir === 'string' ? project.cache_dir : '.cache')
  return { root, units, unreadable, requirements: readRequirements(file, project), cache, accounts }
}

/** A manifest that was written on macOS or Windows may spell a file in another case than the file system does here. */
function otherCase(files: Files, root: string, written: string): string {
  const path = joinPath(root, written)
  const twin = files.list(parentPath(path))?.find(({ name }) => name.toLowerCase() === baseName(path).toLowerCase())
  return twin && !twin.folder ? `. There is ${quote(twin.name)}, and case matters here` : ''
}

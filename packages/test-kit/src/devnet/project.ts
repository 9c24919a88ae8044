import { type Abi, type Artifact, defineContract, defineDeploy, QuoinError, type Signer } from '@quoin/core'
import { checkOptionNames, keysOf } from '@quoin/core/adapter'
import {
  assertNoErrors,
  type Chain,
  type Files,
  joinPath,
  type Project,
  type ProjectContract,
} from '@quoin/core/engine'
import { quote, unsupported } from '@quoin/serialization'
import { platform } from '#host'
import type { DeployProjectOptions, UntypedContract } from './types.js'

/** Reads a project that must be free of errors. */
export function readProject(chain: Chain, path: string, files: Files | undefined = platform.files): Project {
  if (!files) throw unsupported('Reading the disk outside Node', 'pass { files }')
  if (typeof path !== 'string') {
    throw new QuoinError('INVALID_ARGUMENT', "A project is named by its path, as text: '.'", { path: 'path' })
  }
  if (!chain.detect(files, joinPath(path))) {
    throw new QuoinError('PROJECT_NOT_FOUND', `Found no ${chain.name} contracts at ${path}`, { path })
  }
  const project = chain.loadProject(files, [joinPath(path)], { cache: platform.cacheFolder(chain.name) })
  assertNoErrors(project.diagnostics)
  return project
}

/** How one kind of devnet deploys. */
export interface Target<Name extends string> {
  prepare?(project: Project): void
  deployer(project: Project): Signer<Name>
  /** Makes another party's contract present at its address. */
  install(artifact: Artifact, address: string): void | Promise<void>
}

function needsFields(key: string, abi: Abi): QuoinError {
  const example = `{ contracts: { ${key}: { fields: { ${keysOf(abi.fields).join(', ')} } } } }`
  const message = `deployProject: ${abi.name} takes fields. Give them, or list the other contracts in only:\n  ${example}`
  return new QuoinError('INVALID_ARGUMENT', message, { path: `contracts.${key}.fields` })
}

function select(project: Project, names: readonly string[] | undefined, find: (name: string) => ProjectContract) {
  const wanted = new Set(names?.map(find) ?? project.contracts)
  for (const contract of wanted) for (const name of contract.dependsOn) wanted.add(find(name))
  return project.contracts.filter((contract) => wanted.has(contract) && contract.abi.kind !== 'script')
}

export async function deployProject<Name extends string>(
  chain: Chain,
  target: Target<Name>,
  path: string,
  options: DeployProjectOptions<Name> = {},
): Promise<Record<string, UntypedContract<Name>>> {
  checkOptionNames(options, ['deployer', 'only', 'contracts', 'files'], 'deployProject')
  if (options.only !== undefined && !Array.isArray(options.only)) {
    throw new QuoinError('INVALID_OPTION', 'deployProject: only must be a list of names', { option: 'only' })
  }
  const project = readProject(chain, path, options.files)
  const keys = keysOf(project.contracts)
  const find = (name: string): ProjectContract => {
    const contract = project.contracts.find((each) => each.name === name) ?? project.contracts[keys.indexOf(name)]
    if (contract) return contract
    throw new QuoinError('INVALID_OPTION', `deployProject: ${path} has no contract ${quote(name)}`, { option: name })
  }
  const given = new Map(Object.entries(options.contracts ?? {}).map(([name, each]) => [find(name), each]))
  target.prepare?.(project)
  const signer = options.deployer ?? target.deployer(project)
  const abis = project.contracts.map(({ abi }) => abi)
  const deployed: Record<string, UntypedContract<Name>> = Object.create(null)
  for (const contract of select(project, options.only, find)) {
    const { abi, code, address } = contract
    const definition = defineContract<NonNullable<UntypedContract<Name>['~spec']>>(abi, () => abis)
    const key = keys[project.contracts.indexOf(contract)] ?? abi.name
    if (address !== undefined) {
      if (code !== undefined) await target.install({ abi, code }, address)
      deployed[key] = definition.at(signer, address)
    } else if (code !== undefined) {
      const each = given.get(contract)
      if (each === undefined && abi.fields.length > 0) throw needsFields(key, abi)
      deployed[key] = await defineDeploy(definition, { abi, code })(
        signer,
        typeof each === 'function' ? each(deployed) : each,
      )
    }
  }
  return deployed
}

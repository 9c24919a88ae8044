import { createHash } from 'node:crypto'
import { checkFields, keysOf } from '@quoin/core/adapter'
import type { Project, ProjectContract } from '@quoin/core/engine'
import { QuoinError, quote } from '@quoin/serialization'
import type { Config, DeployOptions, DeployStep } from '../config.js'
import { usageError } from '../terminal.js'
import { type DeploymentRecord, type NetworkRecord, RECORD_FILE } from './record.js'
import type { Target } from './target.js'

/** Each contract that is the project's to deploy, with its options, in the project's order. */
export type Steps = ReadonlyMap<ProjectContract, DeployOptions | DeployStep>

export function cannotDeploy(message: string): QuoinError {
  return new QuoinError('CANNOT_DEPLOY', message, {})
}

export function checksumOf({ code }: ProjectContract): string {
  return createHash('sha256').update(JSON.stringify(code)).digest('hex')
}

/** A contract by its name in the source, or in camelCase. */
export function contractNamed({ contracts }: Project, name: string): ProjectContract | undefined {
  return contracts.find((contract) => contract.name === name) ?? contracts[keysOf(contracts).indexOf(name)]
}

export function stepsOf(project: Project, { deploy = {} }: Config): Steps {
  const own = project.contracts.filter(({ abi, code, address }) => abi.kind === 'contract' && code && !address)
  const steps = new Map<ProjectContract, DeployOptions | DeployStep>(own.map((contract) => [contract, {}]))
  for (const [name, step] of Object.entries(deploy)) {
    const contract = contractNamed(project, name)
    if (!contract || !own.includes(contract))
      throw cannotDeploy(`quoin.config.ts: there is no contract ${quote(name)} to deploy`)
    if (step) steps.set(contract, step)
    else steps.delete(contract)
  }
  if (steps.size === 0) throw cannotDeploy('The project has no contract to deploy')
  return steps
}

/** What the record holds for the target, less what is to be deployed again. */
export async function standingOn(
  target: Target,
  record: DeploymentRecord,
  project: Project,
  redeploy: readonly string[],
): Promise<NetworkRecord> {
  const known: NetworkRecord = record.get(target.name) ?? { chain: project.chain, id: target.id, contracts: new Map() }
  const { chain, id, pending } = known
  if (chain !== project.chain || id !== target.id) {
    const found = `this node is on ${project.chain} network ${target.id}`
    throw cannotDeploy(
      `${RECORD_FILE} has ${target.name} as ${chain} network ${id}, but ${found}. Check the URL, or use another --network name.`,
    )
  }
  const contracts = new Map(known.contracts)
  const again = redeploy.map((name) => {
    const contract = contractNamed(project, name)
    if (contract) return contract.name
    throw usageError(`--redeploy: the project has no contract ${quote(name)}`)
  })
  for (const [name, { address }] of known.contracts) {
    if (again.includes(name) || !project.contracts.some((contract) => contract.name === name)) continue
    if (await target.signer.provider.hasContract(address, {})) continue
    // On a real network the node may only be behind, so this is the user's call.
    if (!target.disposable)
      throw cannotDeploy(
        `${name} is recorded at ${address}, where the node has no contract. If it is gone, pass --redeploy ${name}.`,
      )
    contracts.delete(name)
  }
  const restarted = contracts.size < known.contracts.size
  return { chain, id, contracts, pending: restarted ? undefined : pending }
}

/** Finds, before anything is spent, what can be known to stop a later contract. */
export async function checkSteps(due: Steps, project: Project, standing: NetworkRecord, target: Target): Promise<void> {
  const { provider } = target.signer
  const present = new Set(standing.contracts.keys())
  for (const [contract, step] of due) {
    const { name, abi } = contract
    if (typeof step !== 'function') {
      if (abi.fields.length > 0 && step.fields === undefined) {
        const example = `deploy: { ${name}: { fields: { ${keysOf(abi.fields).join(', ')} } } }`
        throw cannotDeploy(
          `${name} takes fields. Give them in quoin.config.ts, or false to leave it out:\n  ${example}`,
        )
      }
      checkFields(abi.fields, step.fields, provider.dialect, `${name}: fields`)
    }
    for (const other of project.contracts) {
      if (!contract.dependsOn.includes(other.name) || due.has(other) || present.has(other.name)) continue
      if (other.address === undefined) throw cannotDeploy(`${name} needs ${other.name}, which is left out`)
      if (!(await provider.hasContract(other.address, {})))
        throw cannotDeploy(`${name} needs ${other.address}, which is not on ${target.name}`)
      present.add(other.name)
    }
  }
}

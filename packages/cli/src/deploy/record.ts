import { diskFiles, writeAtomically } from '@quoin/chains/node'
import type { SignedTransaction } from '@quoin/core'
import { isRecord } from '@quoin/core/adapter'
import { decodeText, joinPath, type Project } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'

export const RECORD_FILE = 'quoin.deployments.json'
const VERSION = 1

interface Deployment {
  readonly address: string
  readonly txId: string
  /** Of the code that was deployed, to notice when the source has moved on. */
  readonly checksum: string
}

/** A deploy that is signed and may have been broadcast. It is stored first, so that it is never signed twice. */
export interface Pending {
  readonly contract: string
  readonly checksum: string
  readonly transaction: SignedTransaction
}

export interface NetworkRecord {
  readonly chain: string
  /** As the node gives it. */
  readonly id: string
  readonly contracts: ReadonlyMap<string, Deployment>
  readonly pending?: Pending | undefined
}

/** By the network's name. */
export type DeploymentRecord = ReadonlyMap<string, NetworkRecord>

function hasText<Key extends string>(
  value: unknown,
  ...keys: Key[]
): value is Record<Key, string> & Record<string, unknown> {
  return isRecord(value) && keys.every((key) => typeof value[key] === 'string')
}

function isPending(value: unknown): value is Pending {
  return hasText(value, 'contract', 'checksum') && hasText(value.transaction, 'txId') && 'payload' in value.transaction
}

/** The record in a folder, which is empty if the folder has none. Throws `INVALID_RECORD`. */
export function readRecord(folder: string): DeploymentRecord {
  const path = joinPath(folder, RECORD_FILE)
  const invalid = (problem: string): QuoinError => new QuoinError('INVALID_RECORD', `${path}: ${problem}`, { path })
  const bytes = diskFiles.read(path)
  if (!bytes) return new Map()
  let json: unknown
  try {
    json = JSON.parse(decodeText(bytes).text)
  } catch (error) {
    throw invalid(`it is not JSON (${Object(error).message})`)
  }
  if (!isRecord(json) || json.version !== VERSION) throw invalid(`this Quoin reads only "version": ${VERSION}`)
  if (!isRecord(json.networks)) throw invalid('"networks" must be an object')
  const networks = Object.entries(json.networks).map(([name, network]): [string, NetworkRecord] => {
    if (!hasText(network, 'chain', 'id') || !isRecord(network.contracts))
      throw invalid(`${name} needs chain, id and contracts`)
    const { chain, id, pending } = network
    if (pending !== undefined && !isPending(pending)) throw invalid(`the pending transaction of ${name} is incomplete`)
    const contracts = Object.entries(network.contracts).map(([contract, deployment]): [string, Deployment] => {
      if (hasText(deployment, 'address', 'txId', 'checksum')) return [contract, deployment]
      throw invalid(`${contract} on ${name} needs address, txId and checksum`)
    })
    return [name, { chain, id, contracts: new Map(contracts), pending }]
  })
  return new Map(networks)
}

/** Replaces one network's part of the record. It is on the disk when this returns. */
export function saveNetwork(folder: string, name: string, network: NetworkRecord): void {
  const networks = [...new Map(readRecord(folder)).set(name, network)].map(([key, each]) => [
    key,
    { ...each, contracts: Object.fromEntries(each.contracts) },
  ])
  const text = JSON.stringify({ version: VERSION, networks: Object.fromEntries(networks) }, null, 2)
  writeAtomically(joinPath(folder, RECORD_FILE), `${text}\n`, { durable: true })
}

/** The addresses of a project's contracts, by network and name. */
export function addressesIn(record: DeploymentRecord, project: Project): Record<string, Record<string, string>> {
  const networks = [...record].flatMap(([network, { chain, contracts }]) => {
    const addresses = project.contracts.flatMap(({ name }) => {
      const deployment = chain === project.chain && contracts.get(name)
      return deployment ? [[name, deployment.address]] : []
    })
    return addresses.length > 0 ? [[network, Object.fromEntries(addresses)]] : []
  })
  return Object.fromEntries(networks)
}

import { ContractError, defineContract, defineDeploy, type SignedTransaction, TransactionError } from '@quoin/core'
import { keysOf, settle } from '@quoin/core/adapter'
import type { Project, ProjectContract } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import type { UntypedContract } from '@quoin/test-kit'
import type { DeployOptions, DeployStep } from '../config.js'
import { cannotDeploy, checksumOf, type Steps } from './plan.js'
import type { NetworkRecord, Pending } from './record.js'
import type { Target } from './target.js'

type Spec = NonNullable<UntypedContract['~spec']>

/** Ends a step's function when it reads a contract that has yet to be deployed. */
class NotYet extends Error {
  readonly contract: ProjectContract

  constructor(contract: ProjectContract) {
    super(`${contract.name} is not deployed yet`)
    this.contract = contract
  }
}

/** Whether a transaction is known not to have deployed anything. After any other failure it may still confirm. */
function hasFailedForGood(error: unknown): boolean {
  if (error instanceof ContractError) return true
  return error instanceof TransactionError && error.code !== 'TRANSACTION_TIMEOUT' && error.code !== 'ABORTED'
}

export interface Progress {
  /** Must be on the disk when it returns. */
  save(record: NetworkRecord): void
  sending(contract: string, txId: string): void
  deployed(contract: string, address: string): void
}

/**
 * Deploys contracts one at a time. Each transaction is saved between signing and broadcasting, and a later run sends
 * the saved one again instead of signing another. So wherever a run is killed, no contract is deployed twice.
 */
export class Deployer {
  readonly #project: Project
  readonly #target: Target
  readonly #progress: Progress
  readonly #due: Map<ProjectContract, DeployOptions | DeployStep>
  #record: NetworkRecord

  constructor(project: Project, target: Target, due: Steps, record: NetworkRecord, progress: Progress) {
    this.#project = project
    this.#target = target
    this.#due = new Map(due)
    this.#record = record
    this.#progress = progress
  }

  async run(): Promise<void> {
    if (this.#record.pending) await this.#resume(this.#record.pending)
    for (const contract of this.#due.keys()) await this.#deploy(contract, [])
  }

  #save(change: Partial<NetworkRecord>): void {
    this.#record = { ...this.#record, ...change }
    this.#progress.save(this.#record)
  }

  /** Waits for the pending transaction, of which `outcome` gives the address, and records how it ended. */
  async #follow(outcome: Promise<string | undefined>): Promise<void> {
    const address = await outcome.catch(async (error: unknown) => {
      const expected = this.#record.pending?.transaction.address
      if (!this.#record.pending || !hasFailedForGood(error)) throw error
      // A node may refuse a transaction because it has it already, and an indexer may lag behind its node.
      const mayHaveLanded = error instanceof TransactionError
      if (mayHaveLanded && expected && (await this.#target.signer.provider.hasContract(expected, {}))) return expected
      this.#save({ pending: undefined })
      throw error
    })
    const { pending, contracts } = this.#record
    if (!pending || !address) throw new QuoinError('INVALID_RESPONSE', 'A deploy ended without an address', {})
    const { contract, checksum, transaction } = pending
    this.#save({
      contracts: new Map(contracts).set(contract, { address, txId: transaction.txId, checksum }),
      pending: undefined,
    })
    for (const each of this.#due.keys()) if (each.name === contract) this.#due.delete(each)
    this.#progress.deployed(contract, address)
  }

  #resume({ contract, transaction }: Pending): Promise<void> {
    const { signer } = this.#target
    this.#progress.sending(contract, transaction.txId)
    const subject = { place: `Deploying ${contract}`, address: transaction.address, abi: undefined, callees: () => [] }
    return this.#follow(
      signer.submit(transaction, {}).then((receipt) => {
        settle({ receipt }, subject, signer.dialect)
        return receipt.address ?? transaction.address
      }),
    )
  }

  async #deploy(contract: ProjectContract, waiting: readonly string[]): Promise<void> {
    const { name, abi, code = null, dependsOn } = contract
    const step = this.#due.get(contract)
    if (!step) return
    const path = [...waiting, name]
    if (waiting.includes(name)) throw cannotDeploy(`These contracts each need the next one first: ${path.join(', ')}`)
    for (const other of this.#project.contracts) if (dependsOn.includes(other.name)) await this.#deploy(other, path)
    const options = typeof step === 'function' ? await this.#optionsFrom(step, path) : step
    const onSigned = async (transaction: SignedTransaction): Promise<void> => {
      const { address } = transaction
      if (address !== undefined && (await this.#target.signer.provider.hasContract(address, {}))) {
        throw cannotDeploy(`${name} was not sent: there is already a contract at ${address}`)
      }
      this.#save({ pending: { contract: name, checksum: checksumOf(contract), transaction } })
      this.#progress.sending(name, transaction.txId)
    }
    const deploy = defineDeploy(defineContract<Spec>(abi), { abi, code })
    await this.#follow(deploy(this.#target.signer, { ...options, onSigned }).then(({ address }) => address))
  }

  /** Calls a step's function, deploying each contract that it turns out to read and then calling it again. */
  async #optionsFrom(step: DeployStep, path: readonly string[]): Promise<DeployOptions> {
    const { signer, name: network } = this.#target
    const contracts: Record<string, UntypedContract> = Object.create(null)
    const keys = keysOf(this.#project.contracts)
    this.#project.contracts.forEach((contract, index) => {
      const get = () => {
        if (this.#due.has(contract)) throw new NotYet(contract)
        const address = contract.address ?? this.#record.contracts.get(contract.name)?.address
        if (address === undefined) throw cannotDeploy(`${contract.name} is not deployed, and is left out`)
        return defineContract<Spec>(contract.abi).at(signer, address)
      }
      for (const key of new Set([contract.name, keys[index] ?? contract.name]))
        Object.defineProperty(contracts, key, { get })
    })
    for (;;) {
      try {
        return await step(contracts, { network, deployer: signer.address })
      } catch (error) {
        if (!(error instanceof NotYet))
          throw cannotDeploy(`quoin.config.ts: deploy.${path.at(-1)}: ${Object(error).message ?? error}`)
        await this.#deploy(error.contract, path)
      }
    }
  }
}

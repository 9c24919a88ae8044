import { assertNoErrors } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { bufferValue, type Epoch, principalValue, uintValue } from '@quoin/serialization/clarity/internal'
import { burnHeaderHash } from '../../ledger/block.js'
import type { CheckedUnit } from '../../project/check.js'
import { addressIn } from '../../project/ids.js'
import type { ClarityProject, PlanStep, ProjectAccount } from '../../project/index.js'
import { DEFAULT_DEPLOYER } from '../../project/unit.js'
import type { Simulator } from './simulator.js'

/** How many deploys Clarinet puts in one block: what one account may chain. */
const BATCH_SIZE = 25

const SBTC_DEPOSIT = 'SM3VDXK3WZZSA84XXFKAFAF15NNZX32CTSG82JFQ4.sbtc-deposit'

interface Batch {
  readonly epoch: Epoch
  readonly units: CheckedUnit[]
  readonly steps: PlanStep[]
}

function batchesOf({ units, settings }: ClarityProject): Batch[] {
  const batches: Batch[] = []
  for (const unit of units.filter(({ role }) => role !== 'boot')) {
    const last = batches.at(-1)
    if (last?.epoch === unit.epoch && last.units.length < BATCH_SIZE) last.units.push(unit)
    else batches.push({ epoch: unit.epoch, units: [unit], steps: [] })
  }
  // A step joins the batch of its id and epoch, or else one of its own after the others of that epoch.
  const byKey = new Map(batches.map((batch, id) => [`${id} ${batch.epoch}`, batch]))
  for (const step of settings.steps) {
    const epoch = step.epoch ?? batches.at(-1)?.epoch ?? 2.1
    const key = `${step.batch} ${epoch}`
    const batch = byKey.get(key) ?? { epoch, units: [], steps: [] }
    if (!byKey.has(key)) batches.push(batch)
    byKey.set(key, batch)
    batch.steps.push(step)
  }
  return batches.sort((a, b) => a.epoch - b.epoch)
}

/** The message of the `QuoinError` that stops an action, if one does. */
function failureOf(action: () => void): string | undefined {
  try {
    action()
    return undefined
  } catch (error) {
    if (error instanceof QuoinError) return (error.cause instanceof Error ? error.cause : error).message
    throw error
  }
}

function perform(simulator: Simulator, step: PlanStep): void {
  if (step.kind === 'transfer') simulator.transfer(BigInt(step.amount), step.recipient, step.sender)
  else {
    const args = step.args.map((text) => simulator.evaluate(text).value)
    simulator.call({ contract: step.contract, function: step.function, args, access: 'any' }, step.sender)
  }
}

/** Clarinet gives each account sBTC where the project requires the bridge, by completing a deposit to it. */
function fundWithSbtc(simulator: Simulator, accounts: readonly ProjectAccount[]): void {
  const height = simulator.chain.burnHeight - 1
  accounts.forEach(({ address, sbtcBalance }, index) => {
    if (sbtcBalance === '0') return
    const txId = bufferValue(new Uint8Array(32).fill(index + 1))
    const burnBlock = [bufferValue(burnHeaderHash(height)), uintValue(BigInt(height))]
    const args = [txId, uintValue(1n), uintValue(BigInt(sbtcBalance)), principalValue(address), ...burnBlock, txId]
    simulator.call({ contract: SBTC_DEPOSIT, function: 'complete-deposit-wrapper', args }, addressIn(SBTC_DEPOSIT))
  })
}

/**
 * Funds a project's accounts and deploys its contracts, at the heights that Clarinet's plan gives them.
 * As on Clarinet, a call in the plan that halts does not stop the rest.
 */
export function deployPlan(simulator: Simulator, project: ClarityProject, warn: (message: string) => void): void {
  assertNoErrors(project.diagnostics)
  const { accounts } = project.settings
  simulator.sender.set(DEFAULT_DEPLOYER)
  for (const { name, address, balance } of accounts) {
    simulator.chain.accounts.mint(address, BigInt(balance))
    if (name === 'deployer') simulator.sender.set(address)
  }
  for (const { epoch, units, steps } of batchesOf(project)) {
    simulator.advance(1, false)
    simulator.setEpoch(epoch)
    for (const { id, program } of units) {
      const failure = failureOf(() => simulator.deployProgram(program, addressIn(id)))
      if (failure) throw new QuoinError('DEPLOY_FAILED', `${id} does not deploy: ${failure}`, { contract: id })
    }
    for (const step of steps) {
      const failure = failureOf(() => perform(simulator, step))
      if (failure) warn(`A step of batch ${step.batch} of the deployment plan failed: ${failure}`)
    }
  }
  if (simulator.chain.machine.has(SBTC_DEPOSIT)) fundWithSbtc(simulator, accounts)
}

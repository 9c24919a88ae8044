import type { ProjectContract } from '@quoin/core/engine'
import { Deployer } from '../deploy/deployer.js'
import { withLock } from '../deploy/lock.js'
import { checkSteps, checksumOf, contractNamed, type Steps, standingOn, stepsOf } from '../deploy/plan.js'
import { type NetworkRecord, RECORD_FILE, readRecord, saveNetwork } from '../deploy/record.js'
import { confirmSpending, connect } from '../deploy/target.js'
import { passes } from '../report.js'
import { type Colour, count, type Terminal } from '../terminal.js'
import { compileWorkspace, findNetwork, openWorkspace, type ProjectFlags } from '../workspace.js'

interface Flags extends ProjectFlags {
  readonly network: string
  readonly redeploy?: readonly string[]
  readonly dryRun?: boolean
  readonly yes?: boolean
}

function statusOf(contract: ProjectContract, due: Steps, { contracts, pending }: NetworkRecord): [string, Colour?] {
  if (pending?.contract === contract.name) return ['to resume']
  const known = contracts.get(contract.name)
  if (!known || due.has(contract)) return ['to deploy']
  if (known.checksum === checksumOf(contract)) return [`already at ${known.address}`, 'dim']
  return [`already at ${known.address}, but its source has changed since (see --redeploy)`, 'yellow']
}

export async function deploy(paths: readonly string[], flags: Flags, terminal: Terminal): Promise<boolean> {
  const workspace = await openWorkspace(paths, flags)
  const { folder, config } = workspace
  const { chain, project } = await compileWorkspace(workspace, flags, terminal)
  if (!passes(project.diagnostics, 'nothing was deployed', terminal)) return false
  const steps = stepsOf(project, config)
  const target = await connect(
    chain,
    flags.network,
    findNetwork(flags.network, flags.url, { chain, config }, terminal),
    terminal,
  )

  await withLock(folder, async () => {
    const { redeploy = [] } = flags
    const standing = await standingOn(target, readRecord(folder), project, redeploy)
    const again = new Set(redeploy.map((name) => contractNamed(project, name)))
    const due = new Map(
      [...steps].filter(([contract]) => again.has(contract) || !standing.contracts.has(contract.name)),
    )
    await checkSteps(due, project, standing, target)

    terminal.print(`${target.name}, from ${target.signer.address}`, 'bold')
    for (const contract of steps.keys()) {
      const [status, colour] = statusOf(contract, due, standing)
      terminal.print(`  ${contract.name}: ${status}`, colour)
    }
    const names = new Set([...due.keys()].map(({ name }) => name))
    if (standing.pending) names.add(standing.pending.contract)
    const total = names.size
    if (total === 0 || flags.dryRun) return terminal.print('Nothing was sent.')
    if (target.mainnet && !flags.yes) await confirmSpending(target, terminal)

    let done = 0
    await new Deployer(project, target, due, standing, {
      save: (record) => saveNetwork(folder, target.name, record),
      sending: (name, txId) => terminal.print(`[${done + 1}/${total}] ${name}: waiting for ${txId}`, 'dim'),
      deployed: (name, address) => terminal.print(`[${++done}/${total}] ${name}: deployed at ${address}`, 'green'),
    }).run()
    terminal.print(
      `Deployed ${count(done, 'contract')}. The addresses are in ${RECORD_FILE}; quoin generate exports them.`,
    )
  })
  return true
}

import { type ChainName, loadChain } from '@quoin/chains'
import { ContractError, defineContract, defineDeploy, type Receipt } from '@quoin/core'
import { formatValue, keysOf, publicFunctions } from '@quoin/core/adapter'
import { assertNoErrors, type Project } from '@quoin/core/engine'
import { createDevnet, type Devnet, memoryFiles, type UntypedContract } from '@quoin/test-kit'
import { messageOf } from '../shared/dom.js'
import { readFields, readOptions } from './entered.js'
import { ACCOUNTS, type Api, type Entry, type Sources, type Submission } from './protocol.js'

type Spec = NonNullable<UntypedContract<ChainName>['~spec']>

/** Of each chain's own coins. A contract's token is shown in its smallest units. */
const DECIMALS = new Map(Object.entries({ STX: 6, ALPH: 18, XEL: 8, SOUL: 8, KCAL: 10 }))

/** A devnet with what the page has deployed on it. */
export function createSession(): Api {
  let running: Devnet<ChainName> | undefined
  const deployed = new Map<string, UntypedContract<ChainName>>()
  const assets = new Set<string>()

  const devnet = (): Devnet<ChainName> => {
    if (!running) throw new Error('The devnet has not started')
    return running
  }
  const load = async (sources: Sources): Promise<Project> =>
    (await loadChain(devnet().chain)).loadProject(memoryFiles(sources), ['.'])
  const owners = (): [name: string, address: string][] => [
    ...ACCOUNTS.map((name): [string, string] => [name, devnet().account(name).address]),
    ...[...deployed].map(([name, { address }]): [string, string] => [name, address]),
  ]
  const assetName = (asset: string): string => {
    const { nativeAsset, nativeSymbol } = devnet().provider.dialect
    if (asset === nativeAsset) return nativeSymbol ?? asset
    const issuer = [...deployed.values()].find((contract) => Object.values(contract.assets).includes(asset))
    return (
      asset.split('::')[1] ??
      (asset.length <= 12 ? asset : (issuer?.abi.name.concat(' token') ?? `token ${asset.slice(0, 8)}…`))
    )
  }
  const names = (): Map<string, string> =>
    new Map([...[...assets].map((asset) => [assetName(asset), asset] as const), ...owners()])
  const show = (value: unknown): string =>
    owners().reduce((text, [name, address]) => text.replaceAll(`"${address}"`, () => name), formatValue(value))

  function describe(title: string, receipt: Receipt): Entry {
    for (const { asset } of receipt.movements) assets.add(asset)
    return {
      title,
      failed: false,
      result: receipt.value === undefined ? undefined : show(receipt.value),
      events: receipt.events.map(({ name, data }) => ({ name: name ?? 'event', data: show(data) })),
      trace: devnet().formatTrace(receipt),
      cost: { ...receipt.cost },
    }
  }

  async function attempt(title: string, action: () => Promise<Entry>): Promise<Entry> {
    try {
      return await action()
    } catch (error) {
      const [result, ...trace] = messageOf(error).split('\n\n')
      const cost = error instanceof ContractError && error.receipt ? { ...error.receipt.cost } : undefined
      return { title, failed: true, result, trace: trace.join('\n\n'), cost }
    }
  }

  /** Deploys a contract after those that it needs and that are not there yet. */
  async function deploy(project: Project, name: string, submission: Submission): Promise<Receipt> {
    const { abi, code, dependsOn = [] } = project.contracts.find((contract) => contract.name === name) ?? {}
    if (!abi || code === undefined) throw new Error(`${name} has no code to deploy`)
    for (const needed of dependsOn) {
      if (!deployed.has(needed)) await deploy(project, needed, { ...submission, values: {}, options: '' })
    }
    const definition = defineContract<Spec>(abi, () => project.contracts.map((contract) => contract.abi))
    const options = {
      ...readOptions(submission.options, names()),
      fields: readFields(abi.fields, submission.values, names()),
    }
    const contract = await defineDeploy(definition, { abi, code })(devnet().account(submission.from), options)
    deployed.set(name, contract)
    for (const asset of Object.values(contract.assets)) assets.add(asset)
    return contract.receipt
  }

  return {
    async start(chain) {
      running = await createDevnet(chain, { onDebug: () => {} })
      deployed.clear()
      assets.clear()
      // Chromia has no balances.
      const { nativeAsset } = running.provider.dialect
      if (chain !== 'chromia') assets.add(nativeAsset)
    },

    async check(sources) {
      const { diagnostics, contracts } = await load(sources)
      const own = contracts.filter(({ abi, code }) => abi.kind === 'contract' && code !== undefined)
      return { diagnostics, deployable: own.map(({ file, abi }) => ({ file, abi })) }
    },

    deploy(sources, submission) {
      const title = `${submission.from} deploys ${submission.contract}`
      return attempt(title, async () => {
        const project = await load(sources)
        assertNoErrors(project.diagnostics)
        return { ...describe(title, await deploy(project, submission.contract, submission)), result: undefined }
      })
    },

    call(how, name, { from, contract: contractName, values, options }) {
      const title = `${from} ${{ read: 'reads', write: 'sends', simulate: 'simulates' }[how]} ${contractName}.${name}`
      return attempt(title, async () => {
        const contract = deployed.get(contractName)?.connect(devnet().account(from))
        const functions = contract ? publicFunctions(contract.abi) : []
        const index = functions.findIndex((fn) => fn.name === name)
        const args = readFields(functions[index]?.inputs ?? [], values, names())
        const run = contract?.[how][keysOf(functions)[index] ?? '']
        if (!run) throw new Error(`${contractName}.${name} is not deployed`)
        if (how === 'read') return { title, failed: false, result: show(await run(args)) }
        return describe(title, await run(args, readOptions(options, names())))
      })
    },

    async view() {
      const balances = owners().map(async ([owner, address]) => {
        return { owner, amounts: await Promise.all([...assets].map((asset) => devnet().balance(address, asset))) }
      })
      return {
        height: devnet().block.height,
        deployed: [...deployed.values()].map(({ abi }) => abi),
        assets: [...assets].map((asset) => ({ name: assetName(asset), decimals: DECIMALS.get(assetName(asset)) ?? 0 })),
        balances: await Promise.all(balances),
      }
    },
  }
}

import { keysOf } from '@quoin/core/adapter'
import { byText } from '../names.js'
import type { Plan } from '../plan.js'
import { type Binding, type Declaration, Imports, type Module } from '../syntax/module.js'
import { stringLiteral } from '../syntax/text.js'
import { clientModule, deployModule, scriptModule } from './contract.js'
import { objectLiteral } from './data.js'
import { STRUCTS_MODULE, TypeWriter } from './types.js'

/** Addresses by network, then by the contract's name in its source. */
export type Deployments = Readonly<Record<string, Readonly<Record<string, string>>>>

function structsModule(plan: Plan): Module {
  const imports = new Imports()
  const types = new TypeWriter(plan, imports)
  const declarations = [...plan.structs.values()].flatMap(({ type, output, input }): Declaration[] => [
    { kind: 'type', name: output, type: types.record(type.fields, 'output') },
    { kind: 'type', name: input, docs: `${output}, as an argument.`, type: types.record(type.fields, 'input') },
  ])
  return { path: 'structs.ts', imports: imports.bindings.filter(({ from }) => from !== STRUCTS_MODULE), declarations }
}

function deploymentsModule(deployments: Deployments): Module {
  const networks = Object.entries(deployments)
    .sort(([left], [right]) => byText(left, right))
    .map(([network, addresses]) => {
      const contracts = Object.entries(addresses).map(([name, address]) => ({ name, address }))
      const keys = keysOf(contracts)
      const members = contracts.map(({ address }, index) => [keys[index] ?? '', stringLiteral(address)] as const)
      return [network, objectLiteral(members)] as const
    })
  const docs = 'Where `quoin deploy` put each contract, by network.'
  const value = [objectLiteral(networks), ' as const']
  return { path: 'deployments.ts', declarations: [{ kind: 'const', name: 'deployments', docs, value }] }
}

/** Every module of the output folder. The index is last, so that it is written once all that it names exists. */
export function projectModules(plan: Plan, deployments: Deployments): Module[] {
  const modules: Module[] = []
  const reexports: Binding[] = []
  const add = (module: Module, values: readonly (string | false)[], types: readonly (string | false)[] = []): void => {
    const from = `./${module.path.replace(/\.ts$/, '.js')}`
    modules.push(module)
    for (const name of values) if (name) reexports.push({ from, name, typeOnly: false })
    for (const name of types) if (name) reexports.push({ from, name, typeOnly: true })
  }
  for (const entry of plan.entries.values()) {
    const { abi, exports, code, address } = entry
    if (abi.kind === 'script') {
      if (code !== undefined) add(scriptModule(entry, plan), [exports.main], [exports.spec])
      continue
    }
    const values = [exports.main, address !== undefined && exports.address]
    add(clientModule(entry, plan), values, [exports.spec, abi.events.length > 0 && exports.event])
    if (code !== undefined) add(deployModule(entry, plan), [exports.deploy])
  }
  const structNames = [...plan.structs.values()].flatMap(({ output, input }) => [output, input])
  if (structNames.length > 0) add(structsModule(plan), [], structNames)
  if (Object.keys(deployments).length > 0) add(deploymentsModule(deployments), ['deployments'])
  return [...modules, { path: 'index.ts', reexports }]
}

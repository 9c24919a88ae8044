import { type AbiType, camelCase } from '@quoin/core/adapter'
import type { Project, ProjectContract } from '@quoin/core/engine'
import { byText, Names } from './names.js'

/** A contract, with the names of its file and its exports. */
export interface Entry extends ProjectContract {
  readonly stem: string
  readonly exports: Readonly<
    Record<'main' | 'spec' | 'event' | 'abi' | 'source' | 'address' | 'artifact' | 'deploy', string>
  >
}

export type Struct = Extract<AbiType, { kind: 'struct' }>

/** A struct that has a name in the source, with the names of its types as a result and as an argument. */
interface NamedStruct {
  readonly type: Struct
  readonly output: string
  readonly input: string
}

/** Every name in the output, settled before any module is written. */
export interface Plan {
  readonly chain: string
  readonly chainPackage: string
  /** By the contract's name, in name order. */
  readonly entries: ReadonlyMap<string, Entry>
  /** By `shapeOf`. */
  readonly structs: ReadonlyMap<string, NamedStruct>
}

/** Tells apart structs of one name that come from different sources. */
export function shapeOf(type: Struct): string {
  return JSON.stringify([type.name, type.fields], (key, value) => (key === 'docs' ? undefined : value))
}

function innerTypes(type: AbiType): readonly AbiType[] {
  switch (type.kind) {
    case 'optional':
      return [type.value]
    case 'result':
      return [type.ok, type.error]
    case 'list':
      return [type.item]
    case 'map':
      return [type.key, type.value]
    case 'union':
      return type.variants.map((variant) => variant.type)
    case 'tuple':
      return type.items
    case 'struct':
      return type.fields.map((field) => field.type)
    default:
      return []
  }
}

function namedStructs(contracts: readonly ProjectContract[]): [string, Struct][] {
  const found = new Map<string, Struct>()
  const visit = (type: AbiType): void => {
    if (type.kind === 'struct' && type.name !== undefined) found.set(shapeOf(type), type)
    innerTypes(type).forEach(visit)
  }
  for (const { abi } of contracts) {
    const inputs = abi.functions.flatMap((fn) => fn.inputs)
    for (const { type } of [...inputs, ...abi.events, ...abi.errors, ...abi.constants, ...abi.state, ...abi.fields]) {
      visit(type)
    }
    for (const { output } of abi.functions) visit(output)
    for (const { key } of abi.state) if (key) visit(key)
  }
  return [...found].sort(([left], [right]) => byText(left, right))
}

export function planNames(project: Project, chainPackage: string): Plan {
  const contracts = project.contracts.toSorted((left, right) => byText(left.name, right.name))
  const structs = namedStructs(contracts)
  // Names from the source are given out first, so that a derived name never displaces one.
  const names = new Names()
  const mains = names.typeNames(
    contracts.map(({ name }) => name),
    'Contract',
  )
  const outputs = names.typeNames(
    structs.map(([, { name = '' }]) => name),
    'Struct',
  )
  const entries = contracts.map((contract, index): [string, Entry] => {
    const main = mains[index] ?? ''
    const lower = main.includes('_') ? main.charAt(0).toLowerCase() + main.slice(1) : camelCase(main)
    const exports = {
      main,
      deploy: names.identifier(`deploy${main}`),
      spec: names.identifier(`${main}Spec`),
      event: names.identifier(`${main}Event`),
      abi: names.identifier(`${lower}Abi`),
      source: names.identifier(`${lower}Events`),
      address: names.identifier(`${lower}Address`),
      artifact: names.identifier(`${lower}Artifact`),
    }
    return [contract.name, { ...contract, stem: names.file(contract.name), exports }]
  })
  const named = structs.map(([shape, type], index): [string, NamedStruct] => {
    const output = outputs[index] ?? ''
    return [shape, { type, output, input: names.identifier(`${output}Input`) }]
  })
  return { chain: project.chain, chainPackage, entries: new Map(entries), structs: new Map(named) }
}

/** Whether a caller has anything to learn from this contract: the names of its events or errors. */
export function explainsCalls({ abi }: Entry): boolean {
  return abi.kind !== 'script' && abi.events.length + abi.errors.length > 0
}

/** The other contracts that a call to this one may reach, at any depth, and that explain calls. */
export function calleesOf(entry: Entry, { entries }: Plan): Entry[] {
  const reached = new Set(entry.abi.calls)
  for (const name of reached) for (const next of entries.get(name)?.abi.calls ?? []) reached.add(next)
  return [...entries.values()].filter((other) => other !== entry && reached.has(other.name) && explainsCalls(other))
}

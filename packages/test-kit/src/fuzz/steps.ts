import { type Abi, QuoinError } from '@quoin/core'
import { keysOf, publicFunctions, valueFromJson, valueToJson } from '@quoin/core/adapter'
import { formatLabelled } from '../trace/format.js'

/** One call of a sequence. `contract` and `actor` are places in the run's lists. */
export interface Step {
  readonly contract: number
  readonly actor: number
  readonly function: string
  readonly args: Record<string, unknown>
}

type Contracts = readonly { readonly abi: Abi; readonly address: string }[]

const VERSION = 1

/** Format 1 is the JSON `[1, [contract, actor, function, args], …]`. Users keep it in their tests. */
export function encodeSteps(steps: readonly Step[]): string {
  return JSON.stringify([
    VERSION,
    ...steps.map((step) => [step.contract, step.actor, step.function, valueToJson(step.args)]),
  ])
}

export function decodeSteps(replay: string, contracts: Contracts): Step[] {
  try {
    const [version, ...steps] = JSON.parse(replay)
    if (version !== VERSION) throw new Error(`it has format ${version}`)
    return steps.map(([contract, actor, name, args]: [number, number, string, never]): Step => {
      const abi = contracts[contract]?.abi
      const functions = abi ? publicFunctions(abi) : []
      const fields = functions[keysOf(functions).indexOf(name)]?.inputs
      if (!fields) throw new Error(`there is no function ${name}`)
      return { contract, actor, function: name, args: Object(valueFromJson({ kind: 'struct', fields }, args)) }
    })
  } catch (cause) {
    const message = `checkInvariant: cannot read the replay: ${Object(cause).message}`
    throw new QuoinError('INVALID_OPTION', message, { option: 'replay' }, { cause })
  }
}

export function formatSteps(
  steps: readonly Step[],
  contracts: Contracts,
  actors: readonly { readonly address: string }[],
  names: readonly string[],
): string[] {
  const labels = new Map([
    ...contracts.map(({ address, abi }) => [address, abi.name] as const),
    ...actors.map(({ address }, index) => [address, names[index] ?? address] as const),
  ])
  return steps.map(({ contract, actor, function: name, args }) => {
    const given = Object.keys(args).length === 0 ? '' : formatLabelled(args, labels, 2000)
    return `${names[actor]} calls ${contracts[contract]?.abi.name}.${name}(${given})`
  })
}

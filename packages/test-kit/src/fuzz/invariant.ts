import { type Abi, ContractError, QuoinError, type Signer } from '@quoin/core'
import { checkCounts, checkOptionNames, type Dialect } from '@quoin/core/adapter'
import { quote } from '@quoin/serialization'
import fc, { type Arbitrary } from 'fast-check'
import type { Devnet, UntypedContract } from '../devnet/types.js'
import { fuzzing } from '../reports/observers.js'
import { argumentsOf, type Pools } from './arbitraries.js'
import { decodeSteps, encodeSteps, formatSteps, type Step } from './steps.js'

export interface InvariantOptions<Chain extends string> {
  /** Their write functions are called at random. */
  readonly contracts: readonly { readonly abi: Abi; readonly address: string }[]
  /** Names of the accounts that send the calls. Address arguments are drawn from them and from the contracts. */
  readonly actors: readonly string[]
  /** Checked at the start and after each call that succeeds. It is broken if it throws or returns `false`. */
  readonly invariant: () => unknown
  /** Only these functions are called, by their JavaScript names. */
  readonly functions?: readonly string[]
  /** Arbitraries to use for a function's arguments instead of those from the ABI. */
  readonly args?: Readonly<Record<string, Arbitrary<object>>>
  /** Options for a call, such as `attach`. Where the chain has `allow`, it is `'any'` unless given here. */
  readonly options?: (call: {
    function: string
    args: Record<string, unknown>
    from: Signer<Chain>
  }) => object | undefined
  /** How many sequences to try (100), and their greatest length (20). */
  readonly runs?: number
  readonly depth?: number
  readonly seed?: number
  /** The `replay` of a failure. Only that sequence runs. */
  readonly replay?: string
}

/** A broken invariant, with the shortest sequence found that breaks it. */
export class InvariantError extends QuoinError<
  'INVARIANT_BROKEN',
  { readonly calls: readonly string[]; readonly replay: string; readonly seed: number | undefined }
> {
  override name = 'InvariantError'
}

/** How often each function was called, and how often it succeeded. */
export type InvariantStats = Record<string, { calls: number; succeeded: number }>

const OPTIONS = ['contracts', 'actors', 'invariant', 'functions', 'args', 'options', 'runs', 'depth', 'seed', 'replay']

function invalid(option: string, problem: string): QuoinError {
  return new QuoinError('INVALID_OPTION', `checkInvariant: ${problem}`, { option })
}

/** What may stand for an address or for a contract. On XELIS a contract is a hash, as an asset is, and no address. */
function poolsOf(dialect: Dialect, contracts: readonly UntypedContract[], actors: readonly Signer[]): Pools {
  const valid = (candidates: readonly string[], contract: boolean): string[] =>
    candidates.filter((text) => {
      try {
        return dialect.parseAddress(text, contract) !== undefined
      } catch {
        return false
      }
    })
  const deployed = contracts.map(({ address }) => address)
  const accounts = actors.map(({ address }) => address)
  return {
    addresses: [...accounts, ...accounts, ...valid(deployed, false)],
    contracts: valid([...deployed, dialect.nativeAsset], true),
  }
}

function sequences(
  dialect: Dialect,
  contracts: readonly UntypedContract[],
  actors: readonly Signer[],
  options: Omit<InvariantOptions<string>, 'options'>,
) {
  const offered = contracts.flatMap((handle, contract) =>
    Object.keys(handle.write).map((name) => ({ handle, contract, name })),
  )
  for (const name of [...(options.functions ?? []), ...Object.keys(options.args ?? {})]) {
    if (!offered.some((each) => each.name === name))
      throw invalid('functions', `no contract writes with ${quote(name)}`)
  }
  const pools = poolsOf(dialect, contracts, actors)
  const steps = offered
    .filter(({ name }) => options.functions?.includes(name) ?? true)
    .map(({ handle, contract, name }): Arbitrary<Step> => {
      const given = options.args && Object.hasOwn(options.args, name) ? options.args[name] : undefined
      const args = (given ?? argumentsOf(handle, name, pools)).map((drawn) => ({ ...drawn }))
      return fc.record({
        contract: fc.constant(contract),
        function: fc.constant(name),
        actor: fc.nat(actors.length - 1),
        args,
      })
    })
  if (steps.length === 0) throw invalid('contracts', 'there is no function to call')
  return fc.array(fc.oneof(...steps), { minLength: 1, maxLength: options.depth ?? 20, size: 'max' })
}

/**
 * Sends random sequences of calls, each from the devnet's present state, and checks an invariant after every call.
 * A failure is shrunk and thrown as `InvariantError`. The devnet is left as it was.
 */
export async function checkInvariant<Chain extends string>(
  devnet: Devnet<Chain>,
  options: InvariantOptions<Chain>,
): Promise<InvariantStats> {
  checkOptionNames(options, OPTIONS, 'checkInvariant')
  checkCounts(options, { runs: 1, depth: 1 })
  for (const list of ['contracts', 'actors'] as const) {
    if (!Array.isArray(options[list])) throw invalid(list, `${list} must be a list`)
  }
  if (typeof options.invariant !== 'function') throw invalid('invariant', 'invariant must be a function')
  const actors = options.actors.map((name) => devnet.account(name))
  const [first] = actors
  if (!first) throw invalid('actors', 'there is no actor to send calls')
  // Any generated handle is such a contract, with narrower types.
  const contracts = options.contracts.map((each) => (each as UntypedContract<Chain>).connect(first))
  const handles = actors.map((actor) => contracts.map((contract) => contract.connect(actor)))
  const { dialect } = devnet.provider
  const defaults = first.dialect.options.write.includes('allow') ? { allow: 'any' } : {}
  const stats: InvariantStats = {}
  const start = devnet.snapshot()

  const check = async (): Promise<{ cause: unknown } | undefined> => {
    try {
      return (await options.invariant()) === false ? { cause: 'it returned false' } : undefined
    } catch (cause) {
      return { cause }
    }
  }

  /** Whether the call succeeded. */
  const send = async ({ contract, actor, function: name, args }: Step): Promise<boolean> => {
    const handle = handles[actor]?.[contract]
    const write = handle?.write[name]
    if (!handle || !write) throw invalid('replay', 'the replay is for other contracts or actors')
    const stat = stats[`${handle.abi.name}.${name}`] ?? { calls: 0, succeeded: 0 }
    stats[`${handle.abi.name}.${name}`] = stat
    stat.calls++
    try {
      await write(args, { ...defaults, ...options.options?.({ function: name, args, from: handle.signer }) })
    } catch (error) {
      if (error instanceof ContractError || Object(error).code === 'TRANSACTION_REJECTED') return false
      throw error
    }
    stat.succeeded++
    return true
  }

  /** The steps up to the one that broke the invariant, if any did. */
  const play = async (steps: readonly Step[]): Promise<{ steps: Step[]; cause: unknown } | undefined> => {
    devnet.revert(start)
    for (const [index, step] of steps.entries()) {
      const broken = (await send(step)) ? await check() : undefined
      if (broken) return { steps: steps.slice(0, index + 1), ...broken }
    }
    return undefined
  }

  const fail = ({ steps, cause }: { steps: readonly Step[]; cause: unknown }, seed?: number): InvariantError => {
    const calls = formatSteps(steps, contracts, actors, options.actors)
    const replay = encodeSteps(steps)
    const lines = [
      `The invariant broke after ${calls.length} call${calls.length === 1 ? '' : 's'}: ${Object(cause).message ?? cause}`,
      ...calls.map((call, index) => `  ${index + 1}. ${call}`),
      `Run just this again with { replay: ${JSON.stringify(replay)} }`,
    ]
    return new InvariantError('INVARIANT_BROKEN', lines.join('\n'), { calls, replay, seed }, { cause })
  }

  const { automine } = devnet
  devnet.setAutomine(true)
  fuzzing.runs++
  try {
    const atStart = await check()
    if (atStart) throw fail({ steps: [], ...atStart })
    if (options.replay !== undefined) {
      const broken = await play(decodeSteps(options.replay, contracts))
      if (broken) throw fail(broken)
      return stats
    }
    const property = fc.asyncProperty(
      sequences(dialect, contracts, actors, options),
      async (steps) => !(await play(steps)),
    )
    const seeded = options.seed === undefined ? {} : { seed: options.seed }
    const { counterexample, seed } = await fc.check(property, { numRuns: options.runs ?? 100, ...seeded })
    if (counterexample) {
      let broken = await play(counterexample[0])
      if (!broken)
        throw new QuoinError('INVARIANT_UNSTABLE', 'The invariant gave two answers for one sequence', { seed })
      // Shrinking the arguments can leave calls that are no longer needed.
      for (let index = broken.steps.length - 2; index >= 0; index--)
        broken = (await play(broken.steps.toSpliced(index, 1))) ?? broken
      throw fail(broken, seed)
    }
    if (Object.values(stats).some(({ succeeded }) => succeeded > 0)) return stats
    throw new QuoinError(
      'INVARIANT_UNTESTED',
      'Every call failed, so the invariant was not tested: give args or options',
      stats,
    )
  } finally {
    fuzzing.runs--
    devnet.revert(start)
    devnet.setAutomine(automine)
  }
}

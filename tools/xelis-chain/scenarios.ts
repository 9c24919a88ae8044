import { readFileSync } from 'node:fs'
import type { Permission } from '../../packages/xelis/src/client/intent.js'

/** A number is a u64, and a text is the hash of the contract with that name. */
interface Call {
  readonly on: string
  readonly entry: string
  readonly args: readonly (number | string)[]
  /** In atomic units of XEL. */
  readonly deposit?: number
  readonly maxGas?: number
  readonly permission?: Permission
}

export interface Scenario {
  /** Deployed in the first block, as `a` and as `b`. */
  readonly contract: string
  readonly blocks: readonly (readonly Call[])[]
}

export const sourceOf = ({ contract }: Scenario): string =>
  readFileSync(new URL(`contracts/${contract}.slx`, import.meta.url), 'utf8')

const a = (entry: string, ...args: Call['args']): Call => ({ on: 'a', entry, args })
const b = (entry: string, ...args: Call['args']): Call => ({ on: 'b', entry, args })
const funding = (call: Call, deposit = 1_000_000_000): Call => ({ ...call, deposit })

type Below = (limit: number) => number

/** For each contract: the calls to draw from, and those that come first. */
const CALLS: Readonly<Record<string, { readonly first: readonly Call[]; draw(below: Below): readonly Call[] }>> = {
  storage: {
    first: [a('put', 1, 1), a('sized', 300, 1), a('sized', 1, 4000), { ...a('spin', 1), maxGas: 50_000 }],
    draw: (below) => [
      ...['put', 'put_and_exit', 'put_and_fail', 'put_and_require'].map((entry) => a(entry, below(3), below(2))),
      ...['get', 'remove', 'shapes'].map((entry) => a(entry, below(3))),
      a('churn', below(8)),
      a('sized', below(20), below(50)),
      a('memory', below(2), below(3)),
      b('peek', below(5) ? 'a' : 'nobody', below(3)),
      { ...a('put', below(3), 5), maxGas: 16_000 + below(3000) },
      ...[1, 2].map(() => a('tree_insert', below(9), below(99))),
      a('tree_delete', below(9)),
      a('tree_scan', below(9), below(2)),
    ],
  },
  bank: {
    first: [funding(a('fund', 0)), a('create', 0, 0), a('create', 1, 1), a('create', 2, 2)],
    draw: (below) => [
      funding(b('fund', below(2)), 1 + below(200_000_000)),
      b('balance'),
      b('pay', below(3) * 50_000_000),
      a('pay_and_exit', below(1000), below(2)),
      a('pay_contract', below(5) ? 'b' : 'nobody', below(1000)),
      b('burn_coins', below(3) * 1000),
      b('create', below(3), below(3)),
      a('describe', below(4)),
      ...['mint', 'burn_token', 'send_token'].map((entry) => a(entry, below(3), below(400))),
      a('hand_over', below(4), 'b'),
      { ...a('more_gas', below(4) * 30_000, below(6)), maxGas: 40_000 },
    ],
  },
  caller: {
    first: [funding(a('emit', 0, 0), 1000), a('nest', 'b', 70)],
    draw: (below) => [
      a('call', below(6) ? 'b' : 'nobody', below(4), below(2)),
      { ...a('call', 'b', 0, 1), permission: 'none' },
      a('call', 'a', 0, 3),
      a('call_with', 'b', below(3) * 300),
      a('delegate', 'b', below(9)),
      a('nest', 'b', below(5)),
      { ...a('callable', 'b', below(7)), permission: below(2) ? 'all' : 'none' },
      b('listen', 'a', below(3), below(3) * 40_000),
      a('emit', below(3), below(4) ? 0 : 1),
      b('schedule', below(3), below(3) * 40_000),
      b('at_end', below(3) * 40_000),
    ],
  },
}

/** The same number gives the same scenario. The contracts take turns. */
export function scenarioOf(number: number): Scenario {
  let state = number + 1
  const below: Below = (limit) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0
    return Math.floor((state / 2 ** 32) * limit)
  }
  const [contract, calls] = Object.entries(CALLS)[number % 3] ?? []
  if (!contract || !calls) throw new RangeError(`There is no scenario ${number}`)
  const block = (): Call[] => {
    const chosen = calls.draw(below).filter(() => below(4) === 0)
    const shuffled = chosen.map((call) => ({ call, place: below(100) })).sort((left, right) => left.place - right.place)
    return shuffled.map(({ call }) => call)
  }
  return { contract, blocks: [calls.first, ...Array.from({ length: 10 }, block)] }
}

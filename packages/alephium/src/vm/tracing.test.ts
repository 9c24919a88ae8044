import { type Listener, Source } from '@quoin/core/engine'
import { formatAddress } from '@quoin/serialization/ralph/internal'
import { expect, it } from 'vitest'
import { type Describer, inspectorFor, testContract } from './index.js'
import { ALPH, BOB, block, CONTRACT, fixture, method, txId } from './testing/programs.js'

const source = new Source('vault.ral', '')

/** Leaves the calling script out. A span starts at its method's index and ends at its instruction's. */
const describer: Describer = {
  call: ({ contractId, method: index }, args) =>
    contractId === undefined
      ? undefined
      : {
          frame: { contract: 'Vault', address: undefined, function: `f${index}`, args: { count: args.length } },
          spanAt: (instruction) => ({ source, start: index, end: instruction }),
          decodeReturns: (returns) => returns[0]?.value,
        },
  event: ({ index }) => ({ address: 'vault', payload: index }),
}

function heard(...methods: Parameters<typeof fixture>) {
  const log: unknown[] = []
  const spent: number[] = []
  const listener: Required<Listener> = {
    enter: (frame) => log.push(`enter ${frame.function}`),
    exit: (result) => log.push(result),
    step: ({ start, end }, gas) => spent.push(gas) && log.push(`${start}.${end}`),
    branch: ({ end }, arm) => log.push(`branch ${end} arm ${arm}`),
    event: ({ payload }) => log.push(`event ${payload}`),
    movement: (movement) => log.push(movement),
    debug: (text) => log.push(`debug ${text}`),
  }
  testContract({
    block,
    txId,
    contract: fixture(...methods),
    methodIndex: 0,
    args: [],
    inspector: inspectorFor(listener, describer),
  })
  return { log, spent }
}

it('reports every step, branch and event, with the gas spent before each step', () => {
  const parts = [new TextEncoder().encode('héllo')]
  const { log, spent } = heard(
    method([1n, 2n, 'U256Lt', { op: 'IfFalse', offset: 1 }, { op: 'DEBUG', parts }, 'I256Const3', 'Log1', 9n], {
      returnLength: 1,
    }),
  )
  expect(log).toEqual([
    'enter f0',
    '0.0',
    '0.1',
    '0.2',
    '0.3',
    'branch 3 arm 0',
    '0.4',
    'debug héllo',
    '0.5',
    '0.6',
    'event 3',
    '0.7',
    { value: 9n },
  ])
  expect(spent.map((gas) => gas - (spent[0] ?? 0))).toEqual([0, 2, 4, 7, 15, 15, 17, 137])
})

it('closes every open call with the failure', () => {
  const { log } = heard(method([{ op: 'CallLocal', index: 1 }]), method(['ConstFalse', 7n, 'AssertWithErrorCode']))
  const exit = { failure: { kind: 'revert', error: 7n, address: formatAddress(CONTRACT) } }
  expect(log).toEqual(['enter f0', '0.0', 'enter f1', '1.0', '1.1', '1.2', exit, exit])
  expect(heard(method(['Pop'])).log.at(-1)).toEqual({
    failure: { kind: 'halt', reason: 'StackUnderflow', message: 'StackUnderflow' },
  })
})

it('reports a movement at the instruction that makes it', () => {
  const { log } = heard(method([BOB, ALPH / 2n, 'TransferAlphFromSelf'], { useContractAssets: true }))
  expect(log.slice(3, 5)).toEqual([
    '0.2',
    { asset: 'ALPH', from: formatAddress(CONTRACT), to: formatAddress(BOB), amount: ALPH / 2n },
  ])
})

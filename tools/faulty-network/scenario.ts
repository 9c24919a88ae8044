import { deepStrictEqual, ok } from 'node:assert'
import { setTimeout as delay } from 'node:timers/promises'
import { defineContract } from '@quoin/core'
import { connectDevnet, createDevnet, memoryFiles, type UntypedContract } from '@quoin/test-kit'
import { startProxy } from './proxy.js'

const BURST = 50

/** `burst(first)` emits 50 numbered events, and `add(n)` counts how often it was called with each `n`. */
const SOURCES = {
  stacks: {
    'ticker.clar': `(define-map calls uint uint)
      (define-private (tick (step uint) (n uint)) (begin (print { event: "tick", n: n }) (+ n u1)))
      (define-public (burst (first uint)) (ok (fold tick (list ${'u0 '.repeat(BURST)}) first)))
      (define-read-only (count (n uint)) (default-to u0 (map-get? calls n)))
      (define-public (add (n uint)) (ok (map-set calls n (+ (count n) u1))))`,
  },
  alephium: {
    'ticker.ral': `Contract Ticker() {
      mapping[U256, U256] calls
      event Tick(n: U256)
      pub fn burst(first: U256) -> () {
        for (let mut n = first; n < first + ${BURST}; n = n + 1) { emit Tick(n) }
      }
      pub fn count(n: U256) -> U256 { return if (calls.contains!(n)) calls[n] else 0 }
      @using(checkExternalCaller = false)
      pub fn add(n: U256) -> () {
        if (calls.contains!(n)) { calls[n] = calls[n] + 1 } else { calls.insert!(n, 1) }
      }
    }`,
  },
}

export const CHAINS = Object.keys(SOURCES) as (keyof typeof SOURCES)[]

async function until(done: () => boolean): Promise<void> {
  for (const deadline = Date.now() + 900_000; !done(); await delay(5))
    ok(Date.now() < deadline, 'The events did not arrive')
}

function member<T>(space: Readonly<Record<string, T>>, name: string): T {
  const found = space[name]
  ok(found, `There is no ${name}`)
  return found
}

/** Reads events across a restart and a reorganisation. `near` writes in the process, and `far` reads through the proxy. */
async function followEvents(
  near: UntypedContract,
  far: UntypedContract,
  total: number,
  reorg: (depth: number) => void,
) {
  const seen: bigint[] = []
  let [from, retracted] = ['start', 0]
  const subscribe = () =>
    member(far.events, 'tick').subscribe({
      from,
      pollingInterval: 5,
      onEvent({ data, cursor }) {
        seen.push(data.n)
        from = cursor
      },
      onRetract({ count, cursor }) {
        seen.length -= count
        retracted += count
        from = cursor
      },
    })
  const emit = async (first: number, end: number): Promise<void> => {
    for (; first < end; first += BURST) await member(near.write, 'burst')({ first })
  }
  const half = total / 2
  let subscription = subscribe()
  await emit(0, half)
  await until(() => seen.length >= half / 2)
  subscription.unsubscribe()
  await subscription.closed
  subscription = subscribe()

  // Two blocks whose events are delivered, and must then be taken back.
  await emit(10 * total, 10 * total + 2 * BURST)
  await until(() => seen.length >= half + 2 * BURST)
  reorg(2)
  await emit(half, total)
  await until(() => seen.at(-1) === BigInt(total - 1))
  subscription.unsubscribe()
  deepStrictEqual(
    seen,
    Array.from({ length: total }, (_, n) => BigInt(n)),
  )
  deepStrictEqual(retracted, 2 * BURST)
}

async function writeAtOnce(near: UntypedContract, far: UntypedContract, total: number) {
  const numbers = Array.from({ length: total }, (_, n) => n)
  const receipts = await Promise.all(numbers.map((n) => member(far.write, 'add')({ n })))
  deepStrictEqual(new Set(receipts.map(({ txId }) => txId)).size, total)
  deepStrictEqual(await Promise.all(numbers.map((n) => member(near.read, 'count')({ n }))), Array(total).fill(1n))
}

/** Throws unless every event arrives once and in order, and every write lands once. Gives the proxy's counts. */
export async function runScenario(chain: (typeof CHAINS)[number], size: { events: number; writes: number }) {
  const devnet = await createDevnet(chain)
  const near = member(await devnet.deployProject('.', { files: memoryFiles(SOURCES[chain]) }), 'ticker')
  const server = await devnet.serve()
  // Some delays outlast the time-out, so that a request reaches the node after the client has given up on it.
  const proxy = await startProxy(server.url, 0.3, 1200)
  try {
    const remote = await connectDevnet({
      chain,
      url: proxy.url,
      timeout: 1000,
      retryDelay: 2,
      retries: 20,
      pollingInterval: 5,
    })
    const far = defineContract<NonNullable<UntypedContract['~spec']>>(near.abi).at(remote.account('writer'), near)
    await writeAtOnce(near, far, size.writes)
    await followEvents(near, far, size.events, devnet.reorg)
    return proxy.counts
  } finally {
    proxy.close()
    await server.close()
  }
}

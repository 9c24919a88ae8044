import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { connectDevnet, createCostReport, createCoverage, createDevnet } from '@quoin/test-kit'
import { expect, onTestFinished, test } from 'vitest'
import { WebSocket } from 'ws'

const SOURCE = `struct Point { x: u8, y: optional<u256> }
enum Shape { Empty, Dot { at: Point } }

fn double(n: u64) -> u64 { return n * 2; }
pub fn later(args: any[]) -> u64 { Storage::new().store("ran", true); return 0; }

entry pick(n: u64) -> u32 {
    if n > 5 {
        return double(n) as u32;
    }
    return 1u32;
}
entry echo(shapes: map<string, Shape>, raw: bytes) -> (map<string, Shape>, bytes) { return (shapes, raw); }
entry spin() { let n: u64 = 0; while true { n = n ^ 1; } return n; }
fn descend_from(n: u64) -> u64 { return descend_from(n + 1); }
entry descend() { return descend_from(0); }
entry book() -> bool { return ScheduledExecution::new_at_block_end(later, [[1]], 100000, false).is_some(); }
entry total() -> (u128, u8) {
    let total: u128 = Storage::new().load("total").unwrap_or(3);
    let small: u8 = Storage::new().load("small").unwrap_or(4);
    Storage::new().store("total", total);
    fire_rpc_event(1, total);
    return (total, small);
}
entry narrow() -> u8[] { let n: u8 = Storage::new().load("none").unwrap_or(256); Storage::new().store("ran", true); return [n]; }
entry remember(shared: bool, n: u32, code: u64) { MemoryStorage::new(shared).store("n", n); return code; }
entry recall(shared: bool) -> optional<u32> { return MemoryStorage::new(shared).load("n"); }
`

async function setUp(options = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'quoin-xelis-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  writeFileSync(join(folder, 'sample.slx'), SOURCE)
  const devnet = await createDevnet('xelis', options)
  const { sample } = await devnet.deployProject(folder)
  return { devnet, sample, folder }
}

test('maps, enums, structs and bytes go to an entry and come back', async () => {
  const { sample } = await setUp()
  const shapes = new Map([['a', { kind: 'Dot', value: { at: { x: 1, y: 2n ** 200n } } }]])
  const { value } = await sample.write.echo({ shapes, raw: Uint8Array.of(7) })
  expect(value).toEqual([shapes, Uint8Array.of(7)])
})

test.each(['in the process', 'over RPC'])('a value of another type than declared loses no receipt, %s', async (how) => {
  const local = await setUp()
  let { sample } = local
  if (how === 'over RPC') {
    const server = await local.devnet.serve()
    onTestFinished(() => server.close())
    sample = (await (await connectDevnet({ chain: 'xelis', url: server.url })).deployProject(local.folder)).sample
  }
  expect((await sample.write.total()).value).toEqual([3n, 4])
  expect(await sample.state.total.get()).toBe(3n)

  const receipt = await sample.write.narrow()
  expect(receipt.toJSON()).toMatchObject({ txId: expect.stringMatching(/^[\da-f]{64}$/), value: undefined })
  expect(() => receipt.value).toThrow(expect.objectContaining({ code: 'ABI_MISMATCH', details: { value: 256n } }))
  expect(await sample.state.ran.get()).toBe(true)
})

test('an event keeps its name when it holds an integer of another width', async () => {
  const { sample } = await setUp()
  expect((await sample.write.total()).events).toMatchObject([{ name: 'event1', data: 3n }])
})

test('shared memory lasts for the block, apart from isolated memory and from failed calls', async () => {
  const { devnet, sample } = await setUp()
  await devnet.setAutomine(false)
  const writes = Promise.allSettled([
    sample.write.remember({ shared: true, n: 1, code: 0n }),
    sample.write.remember({ shared: true, n: 2, code: 9n }),
    sample.write.remember({ shared: false, n: 3, code: 0n }),
  ])
  const reads = Promise.all([true, false].map((shared) => sample.write.recall({ shared })))
  await devnet.mine()
  expect((await writes).map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled'])
  expect((await reads).map(({ value }) => value)).toEqual([1, null])
  await devnet.setAutomine(true)
  expect((await sample.write.recall({ shared: true })).value).toBeNull()
})

test('an endless loop and an endless recursion are stopped', async () => {
  const { sample } = await setUp()
  await expect(sample.write.spin({}, { maxGas: 1_000_000 })).rejects.toThrow(/gas/i)
  await expect(sample.write.descend()).rejects.toThrow(/call/i)
})

test('coverage has lines, branches and functions, and costs have gas', async () => {
  const [coverage, costs] = [createCoverage(), createCostReport()]
  const { sample } = await setUp({ observe: [coverage, costs] })
  await sample.write.pick({ n: 9n })
  expect(coverage.lcov().split('\n')).toEqual(expect.arrayContaining(['DA:9,1', 'DA:11,0', 'FNDA:1,double', 'BRH:1']))
  expect(costs.format()).toMatch(/gas[\s\S]*pick/)
})

test('a job runs at the end of the block, and the trace is still that of the transaction', async () => {
  const { devnet, sample } = await setUp()
  const receipt = await sample.write.book()
  expect(await sample.state.ran.get()).toBe(true)
  expect(devnet.formatTrace(receipt)).toMatch(/^sample.book\(\)/)
})

test('a function that is no entry runs only when exposed', async () => {
  const { devnet, sample } = await setUp()
  expect(sample.write.double).toBeUndefined()
  expect((await devnet.expose(sample).write.double({ n: 4n })).value).toBe(8n)
})

test('the served devnet refuses a socket from a page elsewhere', async () => {
  const server = await (await createDevnet('xelis')).serve()
  onTestFinished(() => server.close())
  const open = (origin: string) =>
    new Promise((resolve) => {
      const socket = new WebSocket(`${server.url.replace('http', 'ws')}/xswd`, { origin })
      socket.on('open', () => resolve('open')).on('error', ({ message }) => resolve(message))
    })
  expect(await open('http://localhost:5173')).toBe('open')
  expect(await open('https://example.com')).toContain('403')
})

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createCostReport, createCoverage, createDevnet } from '@quoin/test-kit'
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
`

async function setUp(options = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'quoin-xelis-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  writeFileSync(join(folder, 'sample.slx'), SOURCE)
  const devnet = await createDevnet('xelis', options)
  const { sample } = await devnet.deployProject(folder)
  return { devnet, sample }
}

test('maps, enums, structs and bytes go to an entry and come back', async () => {
  const { sample } = await setUp()
  const shapes = new Map([['a', { kind: 'Dot', value: { at: { x: 1, y: 2n ** 200n } } }]])
  const { value } = await sample.write.echo({ shapes, raw: Uint8Array.of(7) })
  expect(value).toEqual([shapes, Uint8Array.of(7)])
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

import { toHex } from '@quoin/serialization'
import fc from 'fast-check'
import { beforeAll, expect, it } from 'vitest'
import { deploySample, startNetwork, ticks } from './testing/network.js'

const { handler, alice, link } = startNetwork()
const contract = `${alice.address}/sample`
let signed = new Uint8Array()

function send(path: string, body?: string | Uint8Array<ArrayBuffer>): Promise<Response> {
  const headers = { 'content-type': typeof body === 'string' ? 'application/json' : 'application/octet-stream' }
  return handler(new Request(`http://node.test${path}`, body === undefined ? {} : { method: 'POST', body, headers }))
}

beforeAll(async () => {
  link.interfere = (_, pass, { body }) => {
    if (body instanceof Uint8Array) signed = new Uint8Array(body)
    return pass()
  }
  await (await deploySample(alice)).write.ticks(ticks(5))
})

const read = `/v2/contracts/call-read/${contract}`
const readWith = (...args: unknown[]) => JSON.stringify({ sender: alice.address, arguments: args })

it.each<[number, string, (string | Uint8Array<ArrayBuffer>)?]>([
  [404, '/v2/nothing'],
  [405, '/v2/transactions'],
  [400, '/v2/transactions', new Uint8Array()],
  [400, '/v2/transactions', new Uint8Array(3_000_000)],
  [413, '/v2/transactions', new Uint8Array(6_000_000)],
  [400, '/v2/transactions', '{"tx":'],
  [400, '/v2/transactions', 'null'],
  [400, '/v2/transactions', '{"tx":"zz"}'],
  [400, '/v2/fees/transaction', '{"transaction_payload":"09"}'],
  [400, '/v2/accounts/alice'],
  [400, '/v2/accounts/%E0%A4%A'],
  [404, `/v2/accounts/${alice.address}?tip=${'ab'.repeat(32)}`],
  [404, `/v2/data_var/${contract}/nothing`],
  [404, `/v2/contracts/source/${alice.address}/nothing`],
  [400, `/v2/map_entry/${contract}/holders`, '7'],
  [400, `${read}/share`, '{}'],
  [400, `${read}/share`, '['.repeat(200_000)],
  [400, `${read}/share`, readWith(1)],
  [400, `${read}/share`, readWith(`${'0a'.repeat(16)}03`)],
  [400, '/extended/v3/transactions/0x12'],
  [400, `/extended/v2/smart-contracts/${alice.address}.sample/logs?limit=101`],
  [400, `/extended/v2/smart-contracts/${alice.address}.sample/logs?cursor=1`],
  [404, `/extended/v2/smart-contracts/${alice.address}.sample/logs?cursor=1:0:0:0`],
  [404, `/extended/v2/blocks/${'9'.repeat(30)}`],
  [400, `/extended/v3/principals/${alice.address}/balances/ft/coin`],
  [400, '/extended/v1/faucets/stx', '{}'],
])('answers %i to a bad request (%#), and goes on serving', async (status, path, body) => {
  expect((await send(path, body)).status).toBe(status)
  expect((await send('/v2/info')).status).toBe(200)
})

it('takes no transaction with a damaged byte', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: signed.length - 1 }),
      fc.integer({ min: 1, max: 255 }),
      async (at, flip) => {
        const damaged = signed.map((byte, index) => (index === at ? byte ^ flip : byte))
        expect((await send('/v2/transactions', damaged)).status).toBe(400)
      },
    ),
  )
  expect((await send('/v2/transactions', JSON.stringify({ tx: toHex(signed) }))).status).toBe(200)
})

it('answers a read that fails with its cause, and keeps nothing of one that writes', async () => {
  const causeOf = async (name: string, ...args: string[]) =>
    (await (await send(`${read}/${name}`, readWith(...args))).json()).cause
  expect(await causeOf('nothing')).toMatch(/^UndefinedFunction/)
  expect(await causeOf('share', '03')).toMatch(/^TypeValueError/)
  expect(await causeOf('ticks', '0b0000000103')).toBe('NotReadOnly')
  expect(await (await send(`/v2/data_var/${contract}/count?tip=malformed`)).json()).toEqual({
    data: `0x01${'00'.repeat(15)}05`,
  })
})

it("pages logs as the indexer's query does", async () => {
  const page = async (query: string) =>
    (await send(`/extended/v2/smart-contracts/${alice.address}.sample/logs?limit=2${query}`)).json()
  const at = (index: number) => `3:2147483647:0:${index}`
  expect(await page('')).toMatchObject({
    total: 5,
    cursor: at(4),
    next_cursor: null,
    prev_cursor: at(2),
    results: [{ event_index: 4 }, { event_index: 3 }],
  })
  expect(await page(`&cursor=${at(3)}`)).toMatchObject({ next_cursor: null, prev_cursor: at(1) })
  expect(await page(`&cursor=${at(1)}`)).toMatchObject({ next_cursor: at(3), prev_cursor: null })
})

import { chainNames } from '@quoin/chains'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { createStage, type Stage, SUBJECTS } from './subjects.js'

const MALFORMED: Readonly<Record<string, string | Uint8Array<ArrayBuffer>>> = {
  nothing: '',
  'cut-off JSON': '{"jsonrpc":"2.0","method":',
  'bytes that are no text': Uint8Array.of(0xff, 0xfe, 0x00, 0x80),
  null: 'null',
  'a list of numbers': '[7]',
  'fields of the wrong types': '{"jsonrpc":"2.0","id":1,"method":7,"params":"x","tx":1,"code":[],"unsignedTx":{}}',
  'a method of every object': '{"jsonrpc":"2.0","id":1,"method":"constructor","params":[]}',
  'deep lists': `${'['.repeat(100_000)}${']'.repeat(100_000)}`,
  'a deep id': `{"jsonrpc":"2.0","method":"x","id":${'['.repeat(100_000)}${']'.repeat(100_000)}}`,
}

describe.each(chainNames)('the API of %s', (chain) => {
  let stage: Stage
  beforeAll(async () => {
    stage = await createStage(chain, 'over HTTP')
  })
  afterAll(async () => {
    await stage.close()
  })

  const post = (path: string, body: BodyInit) =>
    fetch(stage.url + path.replace('ADDRESS', stage.counter.address), {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json' },
    })

  test.each(Object.entries(MALFORMED))('refuses %s as a fault of the request', async (_, body) => {
    const before = stage.devnet.block
    for (const path of SUBJECTS[chain].paths) {
      const response = await post(path, body)
      const text = await response.text()
      expect(response.status, `${path}: ${text.slice(0, 200)}`).toBeLessThan(500)
      // JSON-RPC refuses with the status 200.
      if (response.ok) expect(text, path).toContain('"error"')
      expect(text, path).not.toMatch(/call stack|Cannot read propert|is not a function/)
    }
    expect(stage.devnet.block).toEqual(before)
  })

  test('refuses a body past 8 MiB', async () => {
    for (const path of SUBJECTS[chain].paths) {
      expect((await post(path, new Uint8Array(8 * 1024 * 1024 + 1))).status).toBe(413)
    }
  })

  test('refuses a path that it does not have', async () => {
    for (const path of ['/nowhere', '/%ff%', `/${'a/'.repeat(2000)}`]) {
      expect([400, 404, 405], path.slice(0, 20)).toContain((await fetch(stage.url + path)).status)
    }
  })

  test('still takes a write after all of these', async () => {
    expect((await stage.counter.write.add({ amount: 1n })).block?.id).toBe(stage.devnet.block.id)
  })
})

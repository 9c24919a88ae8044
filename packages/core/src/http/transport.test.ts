import { getEventListeners } from 'node:events'
import { createServer } from 'node:http'
import { afterEach, expect, it, onTestFinished, vi } from 'vitest'
import { confirm } from './confirmation.js'
import { createTransport } from './transport.js'

/** A server that gives each answer in turn, and then the last one for ever. */
async function serve(...answers) {
  const requests = []
  const server = createServer(async (request, response) => {
    const answer = answers[Math.min(requests.length, answers.length - 1)]
    requests.push({ headers: request.headers, body: Buffer.concat(await request.toArray()).toString() })
    answer(response)
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => server.close().closeAllConnections())
  return { url: `http://127.0.0.1:${server.address().port}`, requests }
}

const reply =
  (status, body = '', headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end(body)

afterEach(() => vi.useRealTimers())

it('sends the same body again after a drop, a cut, a 500 and a 429', async () => {
  const drop = (response) => response.destroy()
  const { url, requests } = await serve(drop, reply(200, '{"cut'), reply(500), reply(429), reply(200, '7'))
  const request = createTransport({ url, retryDelay: 0, apiKey: 'key' })
  expect(await request({ path: '/', body: { a: 1 } })).toMatchObject({ status: 200, body: 7 })
  expect(requests.map(({ body, headers }) => body + headers['x-api-key'])).toEqual(Array(5).fill('{"a":1}key'))
})

it('does not retry a refusal, and returns one that is an answer', async () => {
  const { url, requests } = await serve(reply(404, 'gone'))
  const request = createTransport({ url: `${url}/secret/` })
  const error = await request({ path: '/x' }).catch((thrown) => thrown)
  expect([error.code, error.message]).toEqual(['HTTP_ERROR', `${url}/x: 404 "gone"`])
  expect(await request({ path: '/x', accept: ({ status }) => status === 404 })).toMatchObject({ body: 'gone' })
  expect(requests).toHaveLength(2)
})

it('gives up on a server that never answers, and at once on an abort', async () => {
  const { url } = await serve(() => {})
  const request = createTransport({ url, timeout: 20, retries: 1, retryDelay: 0 })
  await expect(request({ path: '/' })).rejects.toMatchObject({ code: 'NETWORK_ERROR', details: { attempts: 2 } })
  const controller = new AbortController()
  const pending = createTransport({ url })({ path: '/', signal: controller.signal })
  controller.abort(new Error('enough'))
  await expect(pending).rejects.toThrow('enough')
})

it('does not follow a redirect with a key', async () => {
  const other = await serve(reply(200, '1'))
  const { url } = await serve(reply(307, '', { location: other.url }))
  await expect(createTransport({ url, apiKey: 'key' })({ path: '/' })).rejects.toMatchObject({ code: 'HTTP_ERROR' })
  expect(other.requests).toEqual([])
})

it('waits as Retry-After and the rate limit say', async () => {
  vi.useFakeTimers({ now: 0 })
  const times = []
  const fetch = async () =>
    times.push(Date.now()) === 1
      ? new Response('', { status: 429, headers: { 'retry-after': '7' } })
      : new Response('1')
  const request = createTransport({ url: 'http://127.0.0.1', fetch, requestsPerMinute: 2 })
  const done = request({ path: '/' }).then(() => request({ path: '/' }))
  await vi.advanceTimersByTimeAsync(61_000)
  await done
  expect(times).toEqual([0, 7000, 60_000])
})

it('keeps no more requests in flight than allowed', async () => {
  let [running, most] = [0, 0]
  const fetch = async () => {
    most = Math.max(most, ++running)
    await new Promise((resolve) => setTimeout(resolve))
    running--
    return new Response('1')
  }
  const request = createTransport({ url: 'http://127.0.0.1', fetch, concurrency: 3 })
  await Promise.all(Array.from({ length: 20 }, () => request({ path: '/' })))
  expect(most).toBe(3)
})

it.each([
  { url: 'ftp://a' },
  { url: 'http://user:pass@a' },
  { url: 'http://a', retry: 1 },
  { url: 'http://a', concurrency: 0 },
])('refuses the options %j', (options) => {
  expect(() => createTransport(options)).toThrow(expect.objectContaining({ code: 'INVALID_OPTION' }))
})

it('names the transaction when waiting ends without it', async () => {
  const never = async () => undefined
  await expect(confirm('0x1', never, { timeout: 5 })).rejects.toMatchObject({
    code: 'TRANSACTION_TIMEOUT',
    txId: '0x1',
  })
  await expect(confirm('0x1', never, { signal: AbortSignal.abort() })).rejects.toMatchObject({
    code: 'ABORTED',
    txId: '0x1',
  })
})

it('puts one listener on a signal that many requests share', async () => {
  const controller = new AbortController()
  const request = createTransport({ url: (await serve(() => {})).url, concurrency: 20 })
  const pending = Array.from({ length: 20 }, () => request({ path: '/', signal: controller.signal }))
  expect(getEventListeners(controller.signal, 'abort')).toHaveLength(1)
  controller.abort()
  expect((await Promise.allSettled(pending)).map(({ status }) => status)).toEqual(Array(20).fill('rejected'))
})

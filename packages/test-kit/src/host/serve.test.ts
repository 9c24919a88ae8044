import { request } from 'node:http'
import { expect, it, onTestFinished } from 'vitest'
import { MAX_BODY_BYTES, serve } from './serve.js'

async function start() {
  const server = await serve(async (incoming) => Response.json((await incoming.text()).length), {})
  onTestFinished(() => server.close())
  return server
}

it('binds to loopback, and refuses an oversized body and goes on serving', async () => {
  const { url } = await start()
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/)
  expect((await fetch(url, { method: 'POST', body: new Uint8Array(MAX_BODY_BYTES + 1) })).status).toBe(413)
  expect(await (await fetch(url, { method: 'POST', body: 'abc' })).json()).toBe(3)
})

it('answers local pages, and no others', async () => {
  const { url } = await start()
  const ask = (method, headers) => new Promise((resolve) => request(url, { method, headers }, resolve).end())
  const origin = 'http://localhost:5173'
  expect((await ask('OPTIONS', { origin })).headers['access-control-allow-origin']).toBe(origin)
  expect((await ask('POST', { origin })).headers['access-control-allow-origin']).toBe(origin)
  expect((await ask('POST', { origin: 'https://localhost.example' })).statusCode).toBe(403)
  expect((await ask('GET', { host: 'rebound.example' })).statusCode).toBe(403)
})

it('says that a port is in use', async () => {
  const port = Number(new URL((await start()).url).port)
  await expect(serve(async () => new Response(), { port })).rejects.toThrow('the port is in use')
})

import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import { setTimeout as delay } from 'node:timers/promises'

const FAULTS = ['drop request', 'drop reply', 'delay', 'cut', '429', '500 before', '500 after'] as const
type Fault = (typeof FAULTS)[number]

export interface Proxy {
  readonly url: string
  readonly counts: Readonly<Record<string, number>>
  close(): void
}

/** A seeded source of numbers in [0, 1). */
function createRandom(seed: number): () => number {
  let state = seed
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return state / 2 ** 32
  }
}

async function relay(
  target: string,
  request: IncomingMessage,
  response: ServerResponse,
  fault: Fault | undefined,
  pause: number,
) {
  const body = Buffer.concat(await request.toArray())
  if (fault === 'drop request') return response.destroy()
  if (fault === '429') return response.writeHead(429, { 'retry-after': '0' }).end('slow down')
  if (fault === '500 before') return response.writeHead(500).end('<h1>Bad gateway</h1>')
  if (fault === 'delay') await delay(pause)
  const headers = { 'content-type': request.headers['content-type'] ?? 'application/json' }
  const reply = await fetch(target + request.url, {
    method: request.method,
    headers,
    body: body.length > 0 ? body : null,
  })
  const bytes = Buffer.from(await reply.arrayBuffer())
  // From here on the node has acted, and the client cannot tell.
  if (fault === 'drop reply') return response.destroy()
  if (fault === '500 after') return response.writeHead(500).end('<h1>Bad gateway</h1>')
  response.writeHead(reply.status, { 'content-type': 'application/json', 'content-length': bytes.length })
  if (fault !== 'cut') return response.end(bytes)
  return response.write(bytes.subarray(0, bytes.length >> 1), () => response.destroy())
}

/** A loopback proxy that spoils a share of the requests. A delay lasts up to `longestDelay` milliseconds. */
export async function startProxy(target: string, share: number, longestDelay: number): Promise<Proxy> {
  const random = createRandom(1)
  const counts: Record<string, number> = {}
  const server = createServer((request, response) => {
    const fault = random() < share ? FAULTS[Math.floor(random() * FAULTS.length)] : undefined
    counts[fault ?? 'passed'] = (counts[fault ?? 'passed'] ?? 0) + 1
    relay(target, request, response, fault, random() * longestDelay).catch(() => response.destroy())
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    url: `http://127.0.0.1:${Object(server.address()).port}`,
    counts,
    close: () => server.close().closeAllConnections(),
  }
}

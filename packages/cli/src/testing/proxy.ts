import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'

/** A request, on its way to the node (`before`) or with its answer on the way back (`after`). */
export interface Moment {
  readonly phase: 'before' | 'after'
  readonly broadcast: boolean
}

const BROADCASTS = ['/v2/transactions', '/transactions/submit']

/** Stands between the command and a devnet. Where `cut` resolves to true, the request or its answer goes no further. */
export async function startProxy(target: string) {
  const proxy = {
    url: '',
    /** Each different transaction that was offered to the node. */
    transactions: new Set<string>(),
    cut: async (_: Moment): Promise<boolean> => false,
  }
  const server = createServer(async (request, response) => {
    const { url = '', method } = request
    const body = await buffer(request)
    const broadcast = BROADCASTS.includes(url)
    if (broadcast) proxy.transactions.add(body.toString('hex'))
    if (await proxy.cut({ phase: 'before', broadcast })) return void response.writeHead(403).end()
    const headers = { 'content-type': request.headers['content-type'] ?? '' }
    const reply = await fetch(target + url, { method, headers, body: method === 'GET' ? null : body })
    const text = await reply.text()
    if (await proxy.cut({ phase: 'after', broadcast })) return void response.writeHead(403).end()
    response.writeHead(reply.status, { 'content-type': 'application/json' }).end(text)
  })
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => void server.close().closeAllConnections())
  proxy.url = `http://127.0.0.1:${Object(server.address()).port}`
  return proxy
}

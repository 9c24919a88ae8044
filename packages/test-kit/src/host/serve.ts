import { createServer, type Server as HttpServer, type IncomingMessage } from 'node:http'
import { getRequestListener, type HttpBindings } from '@hono/node-server'
import { QuoinError } from '@quoin/core'
import type { HttpHandler } from '@quoin/core/engine'
import { Hono } from 'hono'
import { cors } from 'hono/cors'
import type { ServeOptions, Server } from './types.js'

/** Above any transaction or project that a node takes. */
export const MAX_BODY_BYTES = 8 * 1024 * 1024

const LOOPBACK = /^(localhost|.+\.localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/

function isLocal(url: string): boolean {
  return URL.canParse(url) && LOOPBACK.test(new URL(url).hostname)
}

/** A page elsewhere can reach a loopback port by a form post or a socket, or through a name that it points here. */
function isForeign(url: string, origin: string | undefined): boolean {
  return !isLocal(url) || (origin !== undefined && !isLocal(origin) && !/^(chrome|moz)-extension:/.test(origin))
}

/** Answers with a function that drops the open sockets. */
async function acceptSockets(
  server: HttpServer,
  { socket: open }: HttpHandler,
  localOnly: boolean,
): Promise<() => void> {
  if (!open) return () => {}
  const { WebSocketServer } = await import('ws')
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_BODY_BYTES })
  server.on('upgrade', (incoming, stream, head) => {
    const url = `http://${incoming.headers.host}${incoming.url}`
    if (!URL.canParse(url) || (localOnly && isForeign(url, incoming.headers.origin))) {
      stream.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\n\r\n', () => stream.destroy())
      return
    }
    sockets.handleUpgrade(incoming, stream, head, (socket) => {
      const end = open(new URL(url).pathname, (text) => socket.send(text))
      socket.on('error', () => socket.terminate())
      socket.on('message', (data) => end?.receive(String(data)))
      socket.on('close', () => end?.close?.())
      if (!end) socket.close(1008, 'There is no socket at this path')
    })
  })
  return () => {
    for (const socket of sockets.clients) socket.terminate()
  }
}

/** The body, or `undefined` if it is too large. The rest is read and dropped, so that the client hears the answer. */
function readBody(incoming: IncomingMessage): Promise<Uint8Array<ArrayBuffer> | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = []
    let size = 0
    incoming.on('data', (chunk: Buffer) => {
      size += chunk.length
      if (size <= MAX_BODY_BYTES) chunks.push(chunk)
      else if (size > 16 * MAX_BODY_BYTES) resolve(undefined)
    })
    incoming.on('end', () => resolve(size > MAX_BODY_BYTES ? undefined : Buffer.concat(chunks)))
    incoming.on('error', reject)
  })
}

function createApp(handler: HttpHandler, localOnly: boolean): Hono<{ Bindings: HttpBindings }> {
  const app = new Hono<{ Bindings: HttpBindings }>()
  app.use(async (context, next) => {
    const origin = context.req.header('origin')
    if (localOnly && isForeign(context.req.url, origin)) {
      return context.json({ detail: 'This devnet serves local pages only' }, 403)
    }
    return origin === undefined ? next() : cors({ origin })(context, next)
  })
  app.all('*', async (context) => {
    const { url, method } = context.req
    if (['CONNECT', 'TRACE', 'TRACK'].includes(method)) return context.json({ detail: 'Method not allowed' }, 405)
    const body = method === 'GET' || method === 'HEAD' ? null : await readBody(context.env.incoming)
    if (body === undefined) return context.json({ detail: `The body is larger than ${MAX_BODY_BYTES} bytes` }, 413)
    return handler(new Request(url, { method, headers: context.req.raw.headers, body }))
  })
  app.onError((error, context) => context.json({ detail: `The devnet failed: ${error.message}` }, 500))
  return app
}

export async function serve(handler: HttpHandler, { port = 0, host = '127.0.0.1' }: ServeOptions): Promise<Server> {
  const app = createApp(handler, LOOPBACK.test(host))
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }))
  const dropSockets = await acceptSockets(server, handler, LOOPBACK.test(host))
  // Longer than clients keep an idle connection, so that none is closed under a request.
  server.keepAliveTimeout = 120_000
  try {
    await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, host, resolve))
  } catch (cause) {
    const why = Object(cause).code === 'EADDRINUSE' ? 'the port is in use' : Object(cause).message
    throw new QuoinError('CANNOT_LISTEN', `Cannot listen on ${host}:${port}: ${why}`, { host, port }, { cause })
  }
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${Object(server.address()).port}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve())
        server.closeAllConnections()
        dropSockets()
      }),
  }
}

import { QuoinError } from '@quoin/serialization'
import { quoteLongIntegers, writeJson } from './json.js'

export interface Socket {
  send(message: object): void
  close(): void
}

export interface SocketListener {
  message(message: Readonly<Record<string, unknown>>): void
  /** The other end has closed it, or the connection has broken. */
  closed(error: QuoinError): void
}

/** Opens a WebSocket that carries JSON. `url` may be http(s) or ws(s). */
export async function openSocket(url: string, listener: SocketListener, timeout = 30_000): Promise<Socket> {
  const { WebSocket } = await import('isows')
  const socket = new WebSocket(url.replace(/^http/, 'ws'))
  // Errors show the origin alone, since some hosts put a key in the path.
  const failure = (what: string): QuoinError =>
    new QuoinError('NETWORK_ERROR', `The WebSocket to ${new URL(url).origin} ${what}`, {})
  await new Promise((resolve, reject) => {
    const timer = setTimeout(() => socket.close(), timeout)
    socket.onopen = () => resolve(clearTimeout(timer))
    socket.onerror = socket.onclose = () => {
      clearTimeout(timer)
      reject(failure('did not open'))
    }
  })
  socket.onclose = () => listener.closed(failure('was closed'))
  socket.onmessage = ({ data }) => {
    let message: unknown
    try {
      message = JSON.parse(quoteLongIntegers(String(data)))
    } catch {
      socket.close()
      return
    }
    listener.message(Object(message))
  }
  return {
    send: (message) => socket.send(writeJson(message)),
    close() {
      socket.onclose = null
      socket.close()
    },
  }
}

import type { Api, Reply, Request } from './protocol.js'

const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' })
const waiting = new Map<number, (reply: Reply) => void>()
let requests = 0

worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
  waiting.get(data.id)?.(data)
  waiting.delete(data.id)
})

/** Calls the devnet in the worker. */
export function ask<Method extends keyof Api>(method: Method, ...args: Parameters<Api[Method]>): ReturnType<Api[Method]>
export function ask(method: keyof Api, ...args: readonly unknown[]): Promise<unknown> {
  const request: Request = { id: ++requests, method, args }
  worker.postMessage(request)
  return new Promise((resolve, reject) => {
    waiting.set(request.id, ({ value, error }) => (error === undefined ? resolve(value) : reject(new Error(error))))
  })
}

import { createHash } from 'node:crypto'
import { appendFileSync, existsSync, readFileSync } from 'node:fs'
import type { CompilerOptions } from '../../packages/alephium/src/language/index.js'
import type { RouteAnswer } from '../../packages/alephium/src/project/node-routes.js'
import type { ProjectResult } from '../../packages/alephium/src/project/results.js'

export type Answer = RouteAnswer<ProjectResult>

/** Asks a node to compile. With a `cache` file, no question is asked twice. */
export function referenceAt(url: string, cache?: string): (code: string, options?: CompilerOptions) => Promise<Answer> {
  const lines = cache && existsSync(cache) ? readFileSync(cache, 'utf8').split('\n') : []
  const known = new Map(lines.map((line) => [line.slice(0, 64), line.slice(64)]))
  return async (code, compilerOptions = {}) => {
    const body = JSON.stringify({ code, compilerOptions })
    const key = createHash('sha256').update(body).digest('hex')
    const cached = known.get(key)
    if (cached) return JSON.parse(cached)
    const response = await fetch(`${url}/contracts/compile-project`, { method: 'POST', body })
    const json = await response.json()
    const answer: Answer = response.ok ? { ok: true, result: json } : { ok: false, error: json.detail }
    if (cache) appendFileSync(cache, `${key}${JSON.stringify(answer)}\n`)
    return answer
  }
}

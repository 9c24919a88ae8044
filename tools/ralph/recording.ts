import { createHash } from 'node:crypto'
import { fileURLToPath } from 'node:url'
import { essence } from './judge.js'
import type { Answer } from './reference.js'

export const PROJECTS = ['market', 'oddities']
export const SEEDS = 500

export const recorded = (name: string): string => fileURLToPath(new URL(`recorded/${name}`, import.meta.url))

/** What the node answered for Quoin's own projects, and a digest of its answer for each generated program. */
export interface Recording {
  readonly version: 1
  readonly projects: Readonly<Record<string, unknown>>
  readonly seeds: readonly string[]
}

export function digest(answer: Answer): string {
  const sorted = (_: string, value: unknown): unknown =>
    typeof value === 'object' && value && !Array.isArray(value)
      ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))
      : value
  return answer.ok
    ? createHash('sha256')
        .update(JSON.stringify(essence(answer), sorted))
        .digest('hex')
        .slice(0, 16)
    : 'rejected'
}

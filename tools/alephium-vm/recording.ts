import { fromHex, toHex } from '@quoin/serialization'
import { decodeScript, encodeScript } from '@quoin/serialization/ralph'
import { decodeCode, type runAssetScript } from '../../packages/alephium/src/vm/index.js'
import type { Case } from './replay.js'

/** A case, and what the reference node answered. */
export interface Recording {
  readonly seed: number
  readonly request: Case
  readonly expected: unknown
}

/** An asset script's run, and the gas or the failure that the reference node confirmed. */
export interface UnlockRecording {
  readonly request: Parameters<typeof runAssetScript>[0]
  readonly expected: { readonly gasUsed: number } | { readonly failure: string }
}

/** One JSON document a line. */
export function writeRecording(recordings: readonly object[]): string {
  const line = (recording: object): string =>
    JSON.stringify(recording, (key, value) => {
      if (key === 'code') return toHex(value.bytecode)
      if (key === 'script') return toHex(encodeScript(value))
      if (typeof value === 'bigint') return { $bigint: String(value) }
      return value instanceof Uint8Array ? { $bytes: toHex(value) } : value
    })
  return recordings.map((recording) => `${line(recording)}\n`).join('')
}

export function readRecording<T = Recording>(text: string): T[] {
  const parse = (line: string): T =>
    JSON.parse(line, (key, value) => {
      if (key === 'code') return decodeCode(fromHex(value))
      if (key === 'script') return decodeScript(fromHex(value))
      if (value?.$bigint !== undefined) return BigInt(value.$bigint)
      return value?.$bytes === undefined ? value : fromHex(value.$bytes)
    })
  return text.trimEnd().split('\n').map(parse)
}

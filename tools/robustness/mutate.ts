import { concatBytes } from '@quoin/serialization'
import { Dice } from '../dice.js'

export type Format = 'bytes' | 'text' | 'json'

const EDGE_BYTES = [0x00, 0x01, 0x3f, 0x40, 0x7f, 0x80, 0xc0, 0xfd, 0xfe, 0xff]
const EDGE_TOKENS = [
  ...['(', ')', '{', '}', '[', ']', '<', '>', '"', "'", '`', '\\', ',', ';', ':', '.', '-', '#', '@', '$', '/*', '//'],
  ...['\0', '\r', '\n', '\ufeff', '\u202e', 'é', '😀', '0', '-1', '255', '65536', '4294967296', '0x', '1e999'],
  ...['9'.repeat(80), 'a'.repeat(300), '__proto__', 'constructor', 'toString', 'null'],
]
const EDGE_JSON: readonly unknown[] = [
  ...[null, true, 0, -1, 1.5, 2 ** 32, 1e300, '', 'x', '-1', '0x', '__proto__', 'constructor', '9'.repeat(80)],
  ...[[], [null], [[]], {}, JSON.parse('{"toString":null}')],
]

const encoder = new TextEncoder()
const decoder = new TextDecoder()

interface Run<Self> {
  readonly length: number
  slice(start: number, end?: number): Self
}

/** Deletes, repeats, cuts off or brings in a run of items, or replaces one. Gives the parts to join. */
function edit<T extends Run<T>>(dice: Dice, items: T, other: T, replace: (at?: number) => T): T[] {
  const at = dice.below(items.length + 1)
  const length = 1 + dice.below(dice.chance(70) ? 2 : 12)
  const before = items.slice(0, at)
  const from = dice.below(other.length + 1)
  const roll = dice.below(100)
  if (roll < 50) return [before, replace(at), items.slice(at + 1)]
  if (roll < 60) return [before, replace(), items.slice(at)]
  if (roll < 75) return [before, items.slice(at + length)]
  if (roll < 87) return [before, other.slice(from, from + length), items.slice(at)]
  if (roll >= 97) return [before]
  return [before, ...Array<T>(dice.chance(90) ? 1 : 300).fill(items.slice(at, at + length)), items.slice(at)]
}

function mutateBytes(dice: Dice, bytes: Uint8Array, other: Uint8Array): Uint8Array {
  const replace = (at = -1) =>
    Uint8Array.of(dice.chance(40) ? dice.pick(EDGE_BYTES) : (bytes[at] ?? dice.below(256)) ^ (1 << dice.below(8)))
  return concatBytes(edit<Uint8Array>(dice, bytes, other, replace))
}

const TOKEN = /(?:\w+(?:-\w+)*[!?]?|"[^"\n]*"|[-+*/<>=!&|]+|.)\s*/gs
const CLASSES = [/^u?\d|^"/, /^\w/, /^[-+*/<>=!&|]/]
const tokenized = new WeakMap<Uint8Array, readonly string[]>()

function tokensOf(bytes: Uint8Array): readonly string[] {
  const tokens = tokenized.get(bytes) ?? decoder.decode(bytes).match(TOKEN) ?? ['']
  tokenized.set(bytes, tokens)
  return tokens
}

const classOf = (token: string): number => CLASSES.findIndex((start) => start.test(token))

/** A token mostly gives way to one of its own class, so that the text still parses and reaches the checker. */
function mutateText(dice: Dice, bytes: Uint8Array, other: Uint8Array): Uint8Array {
  const [tokens, others] = [tokensOf(bytes), tokensOf(other)]
  const replace = (at = -1): string[] => {
    const old = tokens[at]
    if (old === undefined || dice.chance(15)) return [dice.pick(EDGE_TOKENS)]
    const wanted = classOf(old)
    const pool = dice.chance(50) ? tokens : others
    let like = dice.pick(pool)
    for (let tries = 0; tries < 12 && classOf(like) !== wanted; tries++) like = dice.pick(pool)
    return [like.trimEnd() + old.slice(old.trimEnd().length)]
  }
  return encoder.encode(
    edit<readonly string[]>(dice, tokens, others, replace)
      .map((part) => part.join(''))
      .join(''),
  )
}

/** Replaces or removes one value somewhere in a document. */
function mutateValue(dice: Dice, value: unknown, root: unknown): unknown {
  const entries = typeof value === 'object' && value !== null ? Object.entries(value) : []
  if (typeof value === 'string' && dice.chance(60)) {
    const text = encoder.encode(value)
    return decoder.decode(mutateText(dice, text, encoder.encode(JSON.stringify(root))))
  }
  if (entries.length === 0 || dice.chance(8)) return dice.pick(EDGE_JSON)
  const at = dice.below(entries.length)
  const changed = entries.flatMap(([key, inner], index): [string, unknown][] => {
    if (index !== at) return [[key, inner]]
    return dice.chance(8) ? [] : [[key, mutateValue(dice, inner, root)]]
  })
  return Array.isArray(value) ? changed.map(([, inner]) => inner) : Object.fromEntries(changed)
}

/** The input of one number: a seed with one to three changes. */
export function mutant(format: Format, seeds: readonly Uint8Array[], index: number): Uint8Array {
  const dice = new Dice(index)
  const changes = dice.pick([1, 1, 1, 2, 3])
  let bytes = dice.pick(seeds)
  if (format === 'json' && dice.chance(85)) {
    const root: unknown = JSON.parse(decoder.decode(bytes))
    let value = root
    for (let count = 0; count < changes; count++) value = mutateValue(dice, value, root)
    return encoder.encode(JSON.stringify(value))
  }
  const mutate = format === 'bytes' || dice.chance(4) ? mutateBytes : mutateText
  for (let count = 0; count < changes; count++) bytes = mutate(dice, bytes, dice.pick(seeds))
  return bytes
}

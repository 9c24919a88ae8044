import { utf8Length } from '@quoin/serialization/silex/internal'
import type { Machine } from '../machine.js'
import { methodsOf, type Native, type Natives } from '../native.js'
import { asBytes, asIndex, asText, bool, bytes, int, list, NULL, type Slot, text } from '../values.js'

// Lengths and indexes count bytes of UTF-8, except in `char_at`.

const encode = (value: string): Uint8Array => new TextEncoder().encode(value)

function decode(data: Uint8Array, fatal: boolean): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal, ignoreBOM: true }).decode(data)
  } catch {
    return undefined
  }
}

const textOrNull = (value: string | undefined): Slot => (value === undefined ? NULL : text(value))

/** A method whose gas is the length of all its texts. */
function linear(compute: (...texts: string[]) => Slot): Native {
  return (vm, ...args) => {
    const texts = args.map(asText)
    vm.charge(texts.reduce((total, each) => total + utf8Length(each), 0))
    return compute(...texts)
  }
}

function affix(test: (whole: string, part: string) => boolean): Native {
  return (vm, whole, part) => {
    vm.charge(Math.min(utf8Length(asText(whole)), utf8Length(asText(part))))
    return bool(test(asText(whole), asText(part)))
  }
}

function decoding(fatal: boolean): Native {
  return (vm, data) => {
    vm.charge(asBytes(data).length)
    return textOrNull(decode(asBytes(data), fatal))
  }
}

const byteIndex = (whole: string, index: number): Slot =>
  index < 0 ? NULL : int('u32', utf8Length(whole.slice(0, index)))

/** An empty separator also matches at both ends. */
const split = (whole: string, separator: string): string[] => (separator ? whole.split(separator) : ['', ...whole, ''])

function substring(vm: Machine, whole: Slot, start: number, last?: number): Slot {
  const data = encode(asText(whole))
  const end = last ?? data.length
  const splitsCharacter = [start, end].some((at) => ((data[at] ?? 0) & 0xc0) === 0x80)
  if (start > end || end > data.length || splitsCharacter) return NULL
  vm.charge(end - start)
  return textOrNull(decode(data.subarray(start, end), true))
}

function trim(whole: string): string {
  const start = whole.search(/\P{White_Space}/u)
  let end = whole.length
  while (end > 0 && /\p{White_Space}/u.test(whole.charAt(end - 1))) end--
  return start < 0 ? '' : whole.slice(start, end)
}

const replace = linear((whole, from, to) => text(split(whole, from).join(to)))

export const STRINGS: Natives = {
  ...methodsOf('string', {
    len: (_, whole) => int('u32', utf8Length(asText(whole))),
    is_empty: (_, whole) => bool(asText(whole) === ''),
    trim: linear((whole) => text(trim(whole))),
    to_uppercase: linear((whole) => text(whole.toUpperCase())),
    to_lowercase: linear((whole) => text(whole.toLowerCase())),
    to_bytes: linear((whole) => bytes(encode(whole))),
    contains: linear((whole, part) => bool(whole.includes(part))),
    index_of: linear((whole, part) => byteIndex(whole, whole.indexOf(part))),
    last_index_of: linear((whole, part) => byteIndex(whole, whole.lastIndexOf(part))),
    split: linear((whole, separator) => list(split(whole, separator).map(text))),
    starts_with: affix((whole, part) => whole.startsWith(part)),
    ends_with: affix((whole, part) => whole.endsWith(part)),
    substring: (vm, whole, start) => substring(vm, whole, asIndex(start)),
    substring_range: (vm, whole, start, end) => substring(vm, whole, asIndex(start), asIndex(end)),
    contains_ignore_case(vm, whole, part) {
      const wanted = asText(part).toLowerCase()
      vm.charge((utf8Length(asText(whole)) + utf8Length(wanted)) * 2)
      return bool(asText(whole).toLowerCase().includes(wanted))
    },
    replace(vm, ...args) {
      const [whole = 0, from = 0, to = 0] = args.map(asText).map(utf8Length)
      vm.checkMemory(32 + whole + to * (from === 0 ? whole + 1 : Math.floor(whole / from)))
      return replace(vm, ...args)
    },
    char_at(vm, whole, index) {
      const at = asIndex(index)
      vm.charge(at)
      return textOrNull([...asText(whole).slice(0, at * 2 + 2)][at])
    },
    matches(vm, whole, pattern) {
      vm.charge(utf8Length(asText(whole)) * 5)
      const pieces = split(asText(whole), asText(pattern))
      return list(pieces.slice(1).map(() => text(asText(pattern))))
    },
  }),
  'string::from_utf8': decoding(true),
  'string::from_utf8_lossy': decoding(false),
}

import { unsupported } from '@quoin/serialization'
import { present, type Type } from '../../language/types.js'
import { DECIMAL_SCALE, divideRounding } from '../numbers.js'
import { toText } from '../text.js'
import { checkSize, type Value } from '../values.js'

interface Specifier {
  readonly flags: string
  readonly width: number
  readonly precision: number | undefined
}

/** Gives `undefined` where the JVM's formatter refuses the specifier or the argument. */
type Conversion = (specifier: Specifier, type: Type, value: Value) => string | undefined

const onlyFlags = ({ flags }: Specifier, allowed: string): boolean => [...flags].every((flag) => allowed.includes(flag))

function signed({ flags, width }: Specifier, negative: boolean, digits: string, radixMark = ''): string {
  const grouped = flags.includes(',')
    ? digits.replace(/^\d+/, (whole) => BigInt(whole).toLocaleString('en-US'))
    : digits
  const positiveSign = [...'+ '].find((flag) => flags.includes(flag)) ?? ''
  const [before, after] = !negative ? [positiveSign, ''] : flags.includes('(') ? ['(', ')'] : ['-', '']
  const prefix = before + (flags.includes('#') ? radixMark : '')
  return prefix + (grouped + after).padStart(flags.includes('0') ? width - prefix.length : 0, '0')
}

function whole(radix: number, radixMark: string): Conversion {
  return (specifier, { kind }, value) => {
    const isLong = kind === 'integer' || kind === 'rowid'
    if (typeof value !== 'bigint' || !(isLong || kind === 'big_integer') || specifier.precision !== undefined)
      return undefined
    if (!onlyFlags(specifier, radix === 10 ? '-0+ (,' : isLong ? '-0#' : '-0#+ (')) return undefined
    const shown = isLong && radix !== 10 ? BigInt.asUintN(64, value) : value
    return signed(specifier, shown < 0n, (shown < 0n ? -shown : shown).toString(radix), radixMark)
  }
}

const fixed: Conversion = (specifier, { kind }, value) => {
  if (kind !== 'decimal' || typeof value !== 'bigint') return undefined
  const { precision = 6 } = specifier
  const places = Math.min(precision, DECIMAL_SCALE)
  const rounded = divideRounding(value < 0n ? -value : value, 10n ** BigInt(DECIMAL_SCALE - places))
  const digits = String(rounded).padStart(places + 1, '0') + '0'.repeat(precision - places)
  const point = digits.length - precision
  return signed(specifier, value < 0n, digits.slice(0, point) + (precision > 0 ? `.${digits.slice(point)}` : ''))
}

const cut = (specifier: Specifier, text: string): string | undefined =>
  onlyFlags(specifier, '-') ? text.slice(0, specifier.precision) : undefined

const CONVERSIONS: Readonly<Record<string, Conversion>> = {
  s: (specifier, type, value) => cut(specifier, toText(type, value)),
  b: (specifier, _, value) => cut(specifier, String(value !== false)),
  d: (...args) => whole(10, '')(...args),
  x: (...args) => whole(16, '0x')(...args),
  o: (...args) => whole(8, '0')(...args),
  f: fixed,
}

const isContradictory = ({ flags, width }: Specifier): boolean =>
  new Set(flags).size < flags.length || (/[-0]/.test(flags) && width === 0) || /-.*0|0.*-|\+.* | .*\+/.test(flags)

/** The JVM's `String.format`. Where that throws, Rell gives the pattern as it is. */
export function format(pattern: string, types: readonly Type[], values: readonly Value[]): string {
  let [next, last] = [0, -1]
  let refused = false
  const fill = (
    _: string,
    place: string | undefined,
    flags: string,
    width = '0',
    precision: string | undefined,
    letter: string,
  ): string => {
    const specifier = {
      flags: flags.replace('<', ''),
      width: Number(width),
      precision: precision ? Number(precision) : undefined,
    }
    checkSize(specifier.width + (specifier.precision ?? 0))
    if (/[egh]/i.test(letter)) throw unsupported(`%${letter} in text.format`)
    let text = letter === '%' ? '%' : letter === 'n' ? '\n' : undefined
    if (text === undefined) {
      last = flags.includes('<') ? last : place ? Number(place) - 1 : next++
      const type = types[last]
      const value = values[last]
      const upper = /[SBX]/.test(letter)
      text =
        type &&
        CONVERSIONS[upper ? letter.toLowerCase() : letter]?.(specifier, value === null ? type : present(type), value)
      if (upper) text = text?.toUpperCase()
    }
    refused ||= text === undefined || isContradictory(specifier)
    return (text ?? '')[flags.includes('-') ? 'padEnd' : 'padStart'](specifier.width)
  }
  const result = pattern.replace(/%(?:(\d+)\$)?([-#+ 0,(<]*)(\d+)?(?:\.(\d+))?(.?)/gs, fill)
  return refused ? pattern : result
}

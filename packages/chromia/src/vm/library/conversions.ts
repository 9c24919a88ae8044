import { Halt } from '@quoin/core/engine'
import { quote } from '@quoin/serialization'
import { decodeGtv, encodeGtv, isGtvArray, isGtvDict, merkleHash, proofHash, Revealed } from '@quoin/serialization/gtv'
import { isGtvType } from '../../language/resolve-type.js'
import type { Type } from '../../language/types.js'
import { isSince } from '../../language/version.js'
import type { Context } from '../context.js'
import { fromGtv, origins, toGtv } from '../gtv.js'
import { attempt } from '../invoke.js'
import { fail, type Gtv, GtvValue, type Value } from '../values.js'
import { type CallSite, type Library, typed } from './entry.js'

function convertible({ self, refuse }: CallSite, direction: 'to' | 'from', type = self): Type {
  return isGtvType(type, direction) || (type.kind === 'null' && direction === 'to')
    ? type
    : refuse(`${type.name} cannot be converted ${direction} GTV`)
}

const encoder = (pretty: boolean, finish: (gtv: Gtv) => Value) =>
  typed((site) => {
    const type = convertible(site, 'to')
    return (value: Value) => finish(toGtv(type, value, pretty))
  })

const decoder = (pretty: boolean) =>
  typed((site) => {
    const type = convertible(site, 'from')
    return function (source: GtvValue | Uint8Array) {
      return fromGtv(type, source instanceof GtvValue ? source.gtv : decodeGtv(source), { context: this, pretty })
    }
  })

/** Before Rell 0.14.5, `hash()` is version 1 on any chain. */
const hashVersion = ({ environment: { app, settings } }: Context) =>
  isSince(app.version, '0.14.5') ? settings.merkleVersion : 1
const boxed = (gtv: Gtv): Value => new GtvValue(gtv)
const valuesOf = ({ self }: CallSite): readonly string[] => (self.kind === 'enum' ? self.values : [])

/** The position in `gtv_type`. */
function gtvType({ gtv }: GtvValue): bigint {
  const tests = [
    gtv === null,
    gtv instanceof Uint8Array,
    typeof gtv === 'string',
    typeof gtv === 'bigint',
    isGtvDict(gtv),
    isGtvArray(gtv),
    true,
  ]
  return BigInt(tests.indexOf(true))
}

export const conversionLibrary: Library = {
  'any#to_gtv(): gtv': encoder(false, boxed),
  'any#to_gtv_pretty(): gtv': encoder(true, boxed),
  'any.from_gtv(gtv: gtv): Self': decoder(false),
  'any.from_gtv_pretty(gtv: gtv): Self': decoder(true),
  'any#hash(): byte_array': typed((site) => {
    const type = convertible(site, 'to')
    return function (value: Value) {
      return merkleHash(toGtv(type, value), hashVersion(this))
    }
  }),
  'struct#to_bytes(): byte_array': encoder(false, encodeGtv),
  'struct.from_bytes(bytes: byte_array): Self': decoder(false),

  'gtv#type: gtv_type': gtvType,
  'gtv#to_bytes(): byte_array': ({ gtv }: GtvValue) => encodeGtv(gtv),
  'gtv.from_bytes(bytes: byte_array): gtv': (bytes: Uint8Array) => boxed(decodeGtv(bytes)),
  'gtv.from_bytes_or_null(bytes: byte_array): gtv?'(bytes: Uint8Array) {
    const result = attempt(this, () => boxed(decodeGtv(bytes)))
    return result instanceof Halt ? null : result
  },
  'gtv.legacy_hash(value: anything, version: integer): byte_array': typed((site) => {
    const type = convertible(site, 'to', site.args[0])
    return (value: Value, version: bigint) =>
      merkleHash(
        toGtv(type, value),
        version === 1n ? 1 : version === 2n ? 2 : fail(`There is no hash version ${version}`),
      )
  }),

  'virtual#hash(): byte_array'(value: object) {
    const origin = origins.get(value) ?? null
    const merkleVersion = hashVersion(this)
    return origin instanceof Revealed ? proofHash(origin.proof, merkleVersion) : merkleHash(origin, merkleVersion)
  },
  'virtual#to_full(): Full': typed(
    ({ result }) =>
      function (value: object) {
        const origin = origins.get(value) ?? null
        return origin instanceof Revealed
          ? fail('The proof does not hold the whole value')
          : fromGtv(result, origin, { context: this, pretty: false })
      },
  ),

  'enum#name: text': typed((site) => (position: bigint) => valuesOf(site)[Number(position)]),
  'enum#value: integer': (position: bigint) => position,
  'enum.values(): list<Self>': typed((site) => () => valuesOf(site).map((_, position) => BigInt(position))),
  'enum.value(name: text): Self': typed((site) => (name: string) => {
    const position = valuesOf(site).indexOf(name)
    return position < 0 ? fail(`Enum '${site.self.name}' has no value ${quote(name)}`) : BigInt(position)
  }),
  'enum.value(value: integer): Self': typed(
    (site) => (position: bigint) =>
      position >= 0n && position < valuesOf(site).length
        ? position
        : fail(`Enum '${site.self.name}' has no value ${position}`),
  ),
}

import { type AbiType, type AddressInput, type ContractSpec, QuoinError, type ReadonlyContract } from '@quoin/core'
import { type AbiField, type ArgsOf, keysOf, publicFunctions, toRecord } from '@quoin/core/adapter'
import { quote, unsupported } from '@quoin/serialization'
import fc, { type Arbitrary } from 'fast-check'

export interface Pools {
  /** Addresses are drawn from these, since a random one would hold nothing and mean nothing. */
  readonly addresses?: readonly AddressInput[]
  /** The same, for parameters that must be contracts. */
  readonly contracts?: readonly AddressInput[]
  /** Integers to try more often than chance would. */
  readonly integers?: readonly bigint[]
}

/** Mostly small, so that amounts meet and checks pass; also the edges, and anything. */
function integers({ signed, bits }: Extract<AbiType, { kind: 'int' }>, pools: Pools): Arbitrary<bigint | number> {
  const max = (1n << BigInt(signed ? bits - 1 : bits)) - 1n
  const min = signed ? -max - 1n : 0n
  const within = (bound: bigint): Arbitrary<bigint> => fc.bigInt(min > -bound ? min : -bound, max < bound ? max : bound)
  const near = (pools.integers ?? []).flatMap((value) => [value - 1n, value, value + 1n])
  const edges = [0n, 1n, ...near, min, max - 1n, max].filter((value) => value >= min && value <= max)
  const values = fc.oneof(
    { withCrossShrink: true },
    { weight: 4, arbitrary: within(10n) },
    { weight: 3, arbitrary: within(1000n) },
    { weight: 1, arbitrary: within(10n ** 9n) },
    { weight: 1, arbitrary: fc.constantFrom(...edges) },
    { weight: 1, arbitrary: fc.bigInt(min, max) },
  )
  return bits > 32 ? values : values.map(Number)
}

function addresses(pool: readonly AddressInput[] = [], name: string): Arbitrary<string> {
  if (pool.length > 0) return fc.constantFrom(...pool.map((each) => (typeof each === 'string' ? each : each.address)))
  throw new QuoinError('INVALID_OPTION', `Drawing an address needs { ${name} } to draw from`, { option: name })
}

function lengths({ length, maxLength }: { length?: number; maxLength?: number }) {
  return length === undefined ? { maxLength } : { minLength: length, maxLength: length }
}

function records(fields: readonly AbiField[], pools: Pools): Arbitrary<Record<string, unknown>> {
  return fc.tuple(...fields.map(({ type }) => arbitraryOf(type, pools))).map((values) => toRecord(fields, values))
}

/** A fast-check arbitrary for the values of an ABI type. */
export function arbitraryOf(type: AbiType, pools: Pools = {}): Arbitrary<unknown> {
  const inner = (part: AbiType): Arbitrary<unknown> => arbitraryOf(part, pools)
  switch (type.kind) {
    case 'bool':
      return fc.boolean()
    case 'unit':
      return fc.constant(undefined)
    case 'never':
      throw new QuoinError('INVALID_ARGUMENT', 'The type never has no values', { path: 'type' })
    case 'int':
      return integers(type, pools)
    case 'bytes':
      return fc.uint8Array(lengths(type))
    case 'string':
      return fc.string({ unit: type.encoding === 'ascii' ? 'grapheme-ascii' : 'binary', ...lengths(type) })
    case 'address':
      return type.contract === undefined
        ? addresses(pools.addresses, 'addresses')
        : addresses(pools.contracts, 'contracts')
    case 'optional':
      if (type.value.kind === 'never') return fc.constant(null)
      return fc.option(inner(type.value).map((some) => (type.value.kind === 'optional' ? { some } : some)))
    case 'result':
      return fc.oneof(
        ...(type.ok.kind === 'never' ? [] : [inner(type.ok).map((value) => ({ ok: true, value }))]),
        ...(type.error.kind === 'never' ? [] : [inner(type.error).map((error) => ({ ok: false, error }))]),
      )
    case 'list':
      return type.item.kind === 'never' ? fc.constant([]) : fc.array(inner(type.item), lengths(type))
    case 'tuple':
      return fc.tuple(...type.items.map(inner))
    case 'map':
      return fc.array(fc.tuple(inner(type.key), inner(type.value))).map((pairs) => new Map(pairs))
    case 'union':
      return fc.oneof(
        ...type.variants.map(({ name: kind, type: held }) =>
          inner(held).map((value) => (value === undefined ? { kind } : { kind, value })),
        ),
      )
    case 'any':
      throw unsupported('Drawing a value of type any', 'give an arbitrary of your own for it')
    case 'struct':
      return records(type.fields, pools)
  }
}

type Functions<Spec extends ContractSpec> = Spec['read'] & Spec['write']

/** A fast-check arbitrary for the arguments of one function. The contract's integer constants are tried often. */
export function argumentsOf<Spec extends ContractSpec, Name extends keyof Functions<Spec> & string>(
  contract: Pick<ReadonlyContract<Spec>, 'abi' | '~spec'>,
  name: Name,
  pools?: Pools,
): Arbitrary<ArgsOf<Functions<Spec>[Name]>>
export function argumentsOf(
  { abi }: Pick<ReadonlyContract<ContractSpec>, 'abi'>,
  name: string,
  pools: Pools = {},
): Arbitrary<unknown> {
  const functions = publicFunctions(abi)
  const fn = functions[keysOf(functions).indexOf(name)]
  if (!fn) throw new QuoinError('INVALID_ARGUMENT', `${abi.name} has no function ${quote(name)}`, { path: name })
  const constants = abi.constants.flatMap(({ type, value }) => (type.kind === 'int' ? [BigInt(String(value))] : []))
  return records(fn.inputs, { ...pools, integers: [...constants, ...(pools.integers ?? [])] })
}

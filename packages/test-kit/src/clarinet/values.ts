import { createRequire } from 'node:module'
import { join } from 'node:path'
import { fromHex, QuoinError } from '@quoin/serialization'

/** A value of `@stacks/transactions`. Its fields differ between that package's versions 6 and 7. */
export interface ClarityValue {
  readonly type: string | number
}

/** The part of `@stacks/transactions` that is the same in versions 6 and 7. */
export interface StacksJs {
  readonly Cl: {
    serialize(value: ClarityValue): string | Uint8Array
    deserialize<Value extends ClarityValue>(bytes: Uint8Array): Value
    bool(value: boolean): ClarityValue
    int(value: number | bigint): ClarityValue
    uint(value: number | bigint): ClarityValue
    stringAscii(text: string): ClarityValue
    stringUtf8(text: string): ClarityValue
    buffer(bytes: Uint8Array): ClarityValue
    bufferFromHex(hex: string): ClarityValue
    standardPrincipal(address: string): ClarityValue
    contractPrincipal(address: string, name: string): ClarityValue
    none(): ClarityValue
    some(value: ClarityValue): ClarityValue
    ok(value: ClarityValue): ClarityValue
    error(value: ClarityValue): ClarityValue
    list(items: ClarityValue[]): ClarityValue
    tuple(fields: Record<string, ClarityValue>): ClarityValue
  }
  readonly ClarityType: Readonly<Record<string, string | number>>
  cvToString(value: ClarityValue): string
}

/** The project's own copy, so that results have the shape that its tests compare them with. */
export function loadStacksJs(folder: string): StacksJs {
  try {
    return createRequire(join(folder, 'package.json'))('@stacks/transactions')
  } catch (cause) {
    const message = `@stacks/transactions is not installed in ${folder}. A Clarinet suite needs version 6 or 7 of it`
    throw new QuoinError('MISSING_PACKAGE', message, { package: '@stacks/transactions' }, { cause })
  }
}

export function bytesOf({ Cl }: StacksJs, value: ClarityValue): Uint8Array {
  const serialized = Cl.serialize(value)
  return typeof serialized === 'string' ? fromHex(serialized) : serialized
}

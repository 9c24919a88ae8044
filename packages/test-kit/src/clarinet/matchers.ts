import type { ClarityValue, StacksJs } from './values.js'

/** The matchers that a Clarinet suite expects. Where a value is expected, an asymmetric matcher may stand. */
export interface ClarityMatchers<Result = unknown> {
  toHaveClarityType(type: string | number): Result
  toBeOk(value: unknown): Result
  toBeErr(value: unknown): Result
  toBeSome(value: unknown): Result
  toBeNone(): Result
  toBeBool(value: boolean): Result
  toBeInt(value: number | bigint): Result
  toBeUint(value: number | bigint): Result
  toBeAscii(text: string): Result
  toBeUtf8(text: string): Result
  toBePrincipal(principal: string): Result
  toBeBuff(bytes: Uint8Array | string): Result
  toBeList(items: readonly unknown[]): Result
  toBeTuple(fields: Readonly<Record<string, unknown>>): Result
}

interface MatcherContext {
  readonly isNot: boolean
  equals(left: unknown, right: unknown, testers?: undefined, strict?: boolean): boolean
}

interface Verdict {
  readonly pass: boolean
  readonly message: () => string
  readonly actual?: unknown
  readonly expected?: unknown
}

/** The matchers for `expect.extend`, over the project's version of `@stacks/transactions`. */
export function clarityMatchers({ Cl, ClarityType, cvToString }: StacksJs) {
  const typeName = (type: unknown) => Object.keys(ClarityType).find((name) => ClarityType[name] === type)

  /** Clarity text, unless the value is no Clarity value or holds an asymmetric matcher. */
  function asText(value: unknown): string | undefined {
    try {
      // The cast is tested by the call: it throws, or gives no text, for anything else.
      const text = cvToString(value as ClarityValue)
      return text.includes('undefined') ? undefined : text
    } catch {
      return undefined
    }
  }

  function equalTo<Expected>(build: (expected: Expected) => ClarityValue) {
    return function (this: MatcherContext, actual: unknown, given: Expected): Verdict {
      const expected = build(given)
      const message = () =>
        `expected ${asText(actual) ?? `a ${typeof actual} that is no Clarity value`} ${this.isNot ? 'not ' : ''}` +
        `to be ${asText(expected) ?? `a matching ${typeName(expected.type)}`}`
      return { pass: this.equals(actual, expected, undefined, true), message, actual, expected }
    }
  }

  return {
    toHaveClarityType(this: MatcherContext, actual: unknown, expected: string | number): Verdict {
      const type = typeof actual === 'object' && actual !== null && 'type' in actual ? actual.type : undefined
      const message = () =>
        `expected ${asText(actual) ?? `a ${typeof actual}`} ${this.isNot ? 'not ' : ''}to be a ${typeName(expected)}`
      return { pass: type !== undefined && type === expected, message }
    },
    toBeOk: equalTo(Cl.ok),
    toBeErr: equalTo(Cl.error),
    toBeSome: equalTo(Cl.some),
    toBeNone: equalTo(Cl.none),
    toBeBool: equalTo(Cl.bool),
    toBeInt: equalTo(Cl.int),
    toBeUint: equalTo(Cl.uint),
    toBeAscii: equalTo(Cl.stringAscii),
    toBeUtf8: equalTo(Cl.stringUtf8),
    toBeList: equalTo(Cl.list),
    toBeTuple: equalTo(Cl.tuple),
    toBeBuff: equalTo((bytes: Uint8Array | string) =>
      typeof bytes === 'string' ? Cl.bufferFromHex(bytes) : Cl.buffer(bytes),
    ),
    toBePrincipal: equalTo((principal: string) => {
      const [address = '', name] = principal.split('.')
      return name === undefined ? Cl.standardPrincipal(address) : Cl.contractPrincipal(address, name)
    }),
  } satisfies Record<keyof ClarityMatchers, unknown>
}

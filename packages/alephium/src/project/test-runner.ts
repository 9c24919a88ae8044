import { QuoinError, toHex, unsupported } from '@quoin/serialization'
import { equalValues, GROUP_COUNT } from '@quoin/serialization/ralph/internal'
import { TEST_CHECK_CODE } from '../language/builtins/checks.js'
import { type FieldValue, type Fixture, madeUpId } from '../language/check/fixtures.js'
import { type CompiledTest, type CompiledUnit, contractOf, type EmittedMethod, type Range } from '../language/index.js'
import {
  ALPH_ID,
  type Assets,
  CONTRACT_DEPOSIT,
  type Code,
  type ContractState,
  codeOf,
  DEBUG_MESSAGE,
  DUST_AMOUNT,
  type Failure,
  type Outcome,
  testContract,
} from '../vm/index.js'
import { showValue } from '../vm/notation.js'

const DEVNET_ID = 4
/** When the official devnet's upgrades take effect. Before it, the node runs a test under the chain's first rules. */
const UPGRADED_AT = 1_643_500_800_000n

/** One call that was open when a test failed. */
interface TestFrame {
  readonly name: string
  readonly range: Range
}

export interface TestFailure {
  readonly message: string
  /** The check, statement or `after` entry that failed. */
  readonly range: Range
  /** The calls that the test's statement had made, innermost first. */
  readonly calls: readonly TestFrame[]
}

export interface TestRun {
  readonly contract: string
  readonly test: CompiledTest
  readonly failure: TestFailure | undefined
  /** Debug messages, each with the name of the contract that emitted it. */
  readonly output: readonly { readonly contract: string; readonly text: string }[]
}

function assetsOf(amounts: ReadonlyMap<string, bigint>, alphByDefault: bigint): Assets {
  const tokens = [...amounts].flatMap(([id, amount]) => (id === ALPH_ID ? [] : { id, amount }))
  return { amount: amounts.get(ALPH_ID) ?? alphByDefault, tokens }
}

function difference(expected: Fixture, found: ContractState | undefined): string | undefined {
  if (!found) return `\`${expected.contract}\` no longer exists`
  for (const row of ['immutableFields', 'mutableFields'] as const) {
    for (const [index, { name, value }] of expected[row].entries()) {
      const actual = found[row][index]
      if (actual && equalValues(actual, value)) continue
      return `\`${name}\` is ${actual ? showValue(actual) : 'missing'}, not ${showValue(value)}`
    }
  }
  for (const [id, amount] of expected.amounts) {
    const held = id === ALPH_ID ? found.output.amount : (found.output.tokens.find((one) => one.id === id)?.amount ?? 0n)
    if (held !== amount)
      return `\`${expected.contract}\` holds ${held} of ${id === ALPH_ID ? 'ALPH' : id}, not ${amount}`
  }
  return undefined
}

/** Runs the `test` blocks of a compilation's contracts, each on a world of its own. */
export class TestRunner {
  readonly #contracts: ReadonlyMap<string, CompiledUnit>
  readonly #codes = new Map<CompiledUnit, Code>()
  readonly #sources = new Map<object, { readonly contract: string; readonly methods: readonly EmittedMethod[] }>()

  constructor(contracts: readonly CompiledUnit[]) {
    this.#contracts = new Map(contracts.map((one) => [one.checked.unit.name, one]))
  }

  /** As on the node, the tests that update immutable fields come last. */
  *run(): Generator<TestRun> {
    for (const late of [false, true]) {
      for (const compiled of this.#contracts.values()) {
        for (const test of compiled.tests)
          if (test.settings.updateImmFields === late) yield this.#runOne(compiled, test)
      }
    }
  }

  #codeOf(compiled: CompiledUnit, methods: readonly EmittedMethod[]): Code {
    const code = codeOf(contractOf(compiled, methods))
    this.#sources.set(code, { contract: compiled.checked.unit.name, methods })
    return code
  }

  #debugCode(name: string): Code {
    const compiled = this.#contracts.get(name)
    if (!compiled) throw new QuoinError('INVALID_CALL', `\`${name}\` did not compile`, {})
    const code = this.#codes.get(compiled) ?? this.#codeOf(compiled, compiled.debug)
    this.#codes.set(compiled, code)
    return code
  }

  #execute(compiled: CompiledUnit, test: CompiledTest): ReturnType<typeof testContract> {
    const { settings, self } = test
    if (settings.group >= GROUP_COUNT) throw new QuoinError('INVALID_CALL', `There is no group ${settings.group}`, {})
    if ((settings.blockTimeStamp ?? UPGRADED_AT) < UPGRADED_AT) {
      throw unsupported(`A blockTimeStamp before ${UPGRADED_AT}`, "the node would use the chain's earliest rules")
    }
    const tested = this.#codeOf(compiled, [...test.host, test.method])
    const values = (fields: readonly FieldValue[]) => fields.map(({ value }) => value)
    const place = (fixture: Fixture) => ({
      id: toHex(fixture.id),
      code: fixture.contract === self.contract ? tested : this.#debugCode(fixture.contract),
      immutableFields: values(fixture.immutableFields),
      mutableFields: values(fixture.mutableFields),
      assets: assetsOf(fixture.amounts, CONTRACT_DEPOSIT),
    })
    return testContract({
      contract: place(self),
      existing: test.others.map(place),
      methodIndex: test.host.length,
      args: [],
      // The first input is also given the fee, which is more than dust.
      inputs: test.inputs?.map(({ owner, amounts }, index) => ({
        lockupScript: owner,
        ...assetsOf(amounts, index === 0 ? 0n : DUST_AMOUNT),
      })),
      dustAmount: settings.dustAmount,
      txId: madeUpId('transaction'),
      block: {
        networkId: DEVNET_ID,
        group: Number(settings.group),
        timestamp: Number(settings.blockTimeStamp ?? Date.now()),
        hash: settings.blockHash ?? madeUpId('block'),
      },
    })
  }

  #explain(test: CompiledTest, { kind, message, errorCode, stack }: Failure): TestFailure {
    const frames = stack.flatMap(({ code, method, instruction }) => {
      const source = this.#sources.get(code)
      const emitted = source?.methods[method]
      const at = emitted?.offsets[instruction]
      return at === undefined ? [] : { name: `${source?.contract}.${emitted?.name}`, range: { at, end: at + 1 } }
    })
    const place = { range: frames.at(-1)?.range ?? test.range, calls: frames.slice(0, -1) }
    if (errorCode === TEST_CHECK_CODE) return { message: 'Assertion Failed: the condition is false', ...place }
    if (kind !== 'InvalidVarIndex' || !test.lacksSlots) return { message, ...place }
    const cause = 'The node gives a test no room for temporary values. Bind each array or struct with `let` before you'
    return { message: `${message}. ${cause} select from it, and call inline functions through others`, ...place }
  }

  #runOne(compiled: CompiledUnit, test: CompiledTest): TestRun {
    const run = { contract: compiled.checked.unit.name, test }
    let outcome: ReturnType<typeof testContract>
    try {
      outcome = this.#execute(compiled, test)
    } catch (error) {
      if (!(error instanceof QuoinError) || !['INVALID_CALL', 'UNSUPPORTED'].includes(error.code)) throw error
      return { ...run, failure: { message: error.message, range: test.range, calls: [] }, output: [] }
    }
    const output = debugMessages(test, outcome)
    if (!outcome.ok) return { ...run, failure: this.#explain(test, outcome.failure), output }
    for (const expected of test.expected) {
      const id = toHex(expected.id)
      const state = outcome.contracts.find((one) => one.id === id)
      const message = difference(expected, state)
      if (message) return { ...run, failure: { message, range: expected.range, calls: [] }, output }
    }
    return { ...run, failure: undefined, output }
  }
}

function debugMessages({ self, others }: CompiledTest, { events }: Outcome): TestRun['output'] {
  const names = new Map([self, ...others].map(({ id, contract }) => [toHex(id), contract]))
  return events.flatMap(({ index, contractId, fields: [text] }) =>
    index === DEBUG_MESSAGE && text?.type === 'ByteVec'
      ? { contract: names.get(contractId) ?? contractId, text: new TextDecoder().decode(text.value) }
      : [],
  )
}

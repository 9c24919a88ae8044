// What the reference's tests call, over Quoin's compiler and VM. The names are theirs.
import { sha256 } from '@noble/hashes/sha2.js'
import { type Diagnostic, Source } from '@quoin/core/engine'
import * as vm from '@quoin/serialization/phantasma/internal'
import { describeObject } from '../../packages/phantasma/src/client/shapes.js'
import { namedAddress } from '../../packages/phantasma/src/devnet/accounts.js'
import type { Module } from '../../packages/phantasma/src/language/check/program.js'
import type { Settings } from '../../packages/phantasma/src/language/check/scope.js'
import { compile } from '../../packages/phantasma/src/language/compile.js'
import { findMethod, Runtime } from '../../packages/phantasma/src/ledger/runtime.js'
import { State } from '../../packages/phantasma/src/ledger/state.js'
import { Code } from '../../packages/phantasma/src/vm/instructions.js'
import { toHalt } from '../../packages/phantasma/src/vm/machine.js'
import { BASELINE, wordsOf } from './causes.js'

class Address extends String {
  static Parse = (text: string): Address => new Address(text)
  get Text(): string {
    return String(this)
  }
}
class Member extends Number {}

function toObject(value: unknown): vm.VMObject {
  if (value instanceof Address) return vm.vmAddress(String(value))
  if (value instanceof Member) return { type: 'Enum', value: Number(value) }
  if (typeof value === 'object')
    return vm.vmStruct(Object.entries(Object(value)).map(([name, field]) => [name, toObject(field)]))
  return typeof value === 'string'
    ? vm.vmString(value)
    : typeof value === 'boolean'
      ? vm.vmBool(value)
      : vm.vmNumber(BigInt(String(value)))
}

function wrap(object: vm.VMObject): object {
  const items = (): vm.VMObject[] => (object.type === 'Struct' && vm.itemsOf(object)) || []
  const number = (): number | bigint =>
    Number.isSafeInteger(Number(vm.asNumber(object))) ? Number(vm.asNumber(object)) : vm.asNumber(object)
  return {
    Type: vm.VM_TYPES.indexOf(object.type),
    AsNumber: number,
    AsEnum: number,
    AsString: () => vm.asString(object),
    AsBool: () => vm.asBool(object),
    AsAddress: () => vm.asAddress(object),
    AsStruct: () => describeObject(object),
    AsArray: () => items().map(wrap),
    ToArray: () => items().map(describeObject),
  }
}

const ownerOf = (symbol: string): string => vm.contractAddress(`token-owner:${symbol}`)
const ids = (...values: number[]): vm.VMObject => vm.vmArray(values.map(vm.vmNumber))

/** The text whose hash the tests' VM takes for the transaction's. */
export const given = { transaction: '' }

/** The tests' VM answers these with fixed values, which the tests then expect. */
const CANNED: Readonly<Record<string, (runtime: Runtime) => vm.VMObject>> = {
  'Runtime.TransactionHash': () => vm.vmBytes(sha256(vm.utf8(given.transaction))),
  'Runtime.GetTokenOwner': ({ text }) => vm.vmAddress(ownerOf(text())),
  'Runtime.GetOwnerships': ({ address, text }) => (address() && text() ? ids(123, 456, 789) : ids()),
  'Runtime.GetOwnershipsBySeries': ({ address, text, number }) =>
    address() && text() && number() === 4n ? ids(456, 789) : ids(),
  'Runtime.GetAvailableTokenSymbols': ({ context }) => vm.vmArray(['LOL', context].map(vm.vmString)),
  'Runtime.ReadInfusions': ({ text, number }) =>
    vm.vmArray(text() && number() ? [toObject({ Symbol: 'SOUL', Value: 1234 })] : []),
}

class Dictionary {
  readonly state = new State()
  get Count(): number {
    return this.state.fields.size
  }
}

class TestVM extends Runtime {
  static GetTokenOwnerForSymbol = ownerOf
  readonly Events = this.events
  readonly Stack: object
  readonly Execute: () => string

  constructor({ name, script }: Module, { state }: Dictionary, { offset }: vm.ContractMethod) {
    super(state, { time: 0, isSignedBy: () => false, hasMinimalWork: () => false })
    const { machine } = this
    const code = new Code(script)
    state.contracts.set(name, {
      name,
      code,
      address: vm.contractAddress(name),
      owner: vm.NULL_ADDRESS,
      abi: { methods: [], events: [] },
    })
    this.contexts.push(name)
    this.Stack = Object.defineProperty(
      { Push: (value: vm.VMObject) => machine.push(value), Pop: () => wrap(machine.pop()) },
      'Count',
      {
        get: () => machine.stack.length,
      },
    )
    this.Execute = () => {
      try {
        machine.run(code, offset)
        return 'Halt'
      } catch (thrown) {
        throw Object.assign(new Error(toHalt(thrown).message), { Message: toHalt(thrown).message })
      }
    }
  }

  override interop(name: string): void {
    const canned = CANNED[name]
    if (canned) this.machine.push(canned(this))
    else super.interop(name)
    // Theirs leaves a value behind, which its tests count.
    if (name === 'Runtime.Notify') this.machine.push(ids())
  }
}

function ensure(holds: unknown, detail?: unknown): void {
  if (!holds) throw new Error(`an assertion failed ${detail ?? ''}`)
}

function caught(action: () => void): unknown {
  try {
    action()
  } catch (error) {
    // Only a refusal or a halt has one: a fault of this program is not the error that a test expects.
    if (!Object(error).Message) throw error
    return error
  }
  return ensure(false, 'nothing was thrown')
}

type Constraint = (actual: unknown) => boolean
const equalTo =
  (expected: unknown): Constraint =>
  (actual) =>
    String(actual) === String(expected)
const present = (value: unknown): void => ensure(value !== undefined && value !== null)

export function createGlobals(): object {
  const warnings: object[] = []
  // The library, unlike the command, does not check interops unless it is asked to.
  const modes: Record<'NativeCheckMode' | 'InteropCheckMode', Settings['nativeCheck']> = {
    NativeCheckMode: 'error',
    InteropCheckMode: 'off',
  }
  class TombLangCompiler {
    Process(text: string | string[]): object[] {
      const { modules, diagnostics } = compile(new Source('test.tomb', [text].flat().join('\n')), {
        nativeCheck: 'warn',
      })
      const modeOf = ({ code, severity, message }: Diagnostic): string => {
        if (code === 'not-implemented' || message.startsWith('The interop')) return modes.InteropCheckMode
        return code === 'unavailable' || code === 'unchecked-call' ? modes.NativeCheckMode : severity
      }
      const error = diagnostics.find((each) => modeOf(each) === 'error')
      warnings.push(...diagnostics.filter((each) => modeOf(each) === 'warn').map(wordsOf))
      if (error) throw Object.assign(new Error(`${error.message} (line ${error.line})`), { Message: wordsOf(error) })
      return modules.map((module) => {
        const find = (name: string) => findMethod(module, name)
        const abi = {
          FindMethod: find,
          HasMethod: (name: string) => find(name) !== undefined,
          Methods: module.abi.methods,
          Events: module.abi.events,
        }
        return { ...module, Name: module.name, abi, Methods: { ContainsKey: abi.HasMethod } }
      })
    }
  }
  const quiet = { WriteLine() {} }
  return {
    TombLangCompiler,
    TestVM,
    Dictionary,
    Address,
    ByteArrayComparer: Object,
    Compiler: modes,
    _warnings: warnings,
    Console: quiet,
    Debug: quiet,
    StringComparison: {},
    NativeMethodAvailability: { ChainBaselineCommit: BASELINE },
    NativeCheckMode: { Off: 'off', Warn: 'warn', Error: 'error' },
    ExecutionState: { Halt: 'Halt' },
    SmartContract: { ConstructorName: 'Initialize' },
    VMType: Object.fromEntries(vm.VM_TYPES.map((type, index) => [type, index])),
    VMObject: { FromObject: toObject, FromStruct: toObject },
    PhantasmaKeys: { Generate: () => ({ Address: new Address(namedAddress('test')) }) },
    CultureInfo: {},
    ExpectCompilerException: caught,
    Enumerable: { Range: (first: number, count: number) => ({ Sum: () => (count * (2 * first + count - 1)) / 2 }) },
    decimal: { Parse: Number },
    UnitConversion: {
      ToBigInteger: (value: number, places: number) => Math.round(value * 10 ** places),
      ToDecimal: (value: number, places: number) => value / 10 ** places,
    },
    enumOf: (names: string[]) => Object.fromEntries(names.map((name, index) => [name, new Member(index)])),
    Is: {
      EqualTo: equalTo,
      True: equalTo(true),
      False: equalTo(false),
      Empty: (list: unknown[]) => list.length === 0,
      Not: { EqualTo: (expected: unknown) => (actual: unknown) => !equalTo(expected)(actual), Null: Boolean },
    },
    Does: { Contain: (part: string) => (actual: { Contains(part: string): boolean }) => actual.Contains(part) },
    Assert: {
      IsTrue: ensure,
      IsFalse: (value: boolean) => ensure(!value),
      IsNotNull: present,
      NotNull: present,
      That: (actual: unknown, constraint: Constraint = Boolean) => ensure(constraint(actual), `on ${actual}`),
      AreEqual: (expected: unknown, actual: unknown) => ensure(equalTo(expected)(actual)),
      Fail: () => ensure(false),
      Catch: caught,
      Throws: caught,
      DoesNotThrow: (action: () => void) => action(),
    },
  }
}

/** Gives arrays and strings the members of .NET's. Only this program does so. */
export function addDotNetMembers(): void {
  const size = {
    get(this: { length: number }): number {
      return this.length
    },
  }
  const method = (call: (self: never, argument: never) => unknown) => ({
    value(this: never, argument: never): unknown {
      return call(this, argument)
    },
  })
  const contains = method((self: string, part: string) => self.includes(part))
  const first = method((self: unknown[], test: Constraint = Boolean) => self.find(test))
  Object.defineProperties(Array.prototype, {
    Length: size,
    Count: size,
    Contains: contains,
    First: first,
    Single: first,
    Any: method((self: unknown[], test: Constraint) => self.some(test)),
  })
  Object.defineProperties(String.prototype, {
    Length: size,
    Contains: contains,
    ToUpper: method((self: string) => self.toUpperCase()),
    ToLower: method((self: string) => self.toLowerCase()),
  })
}

import type { Value } from '@quoin/serialization/ralph/internal'
import type { Warnings } from '../analysis/warnings.js'
import { MAX_SLOTS } from '../limits.js'
import { abandon, didYouMean, type Hint, type Range, type Report, reject } from '../report.js'
import type { ConstantLookup } from '../resolve/constants.js'
import type { LinkedFunction, Unit } from '../resolve/link.js'
import { type Program, type Signature, signatureOf } from '../resolve/program.js'
import { isCompound, SCALARS, sizeOf, type Type, VOID } from '../resolve/types.js'
import type { Binding, CaseSyntax, FunctionSyntax, Name, TypeSyntax } from '../syntax/tree.js'
import { type Body, type Effects, lookUp, type Node, type Scope, type Storage, type Variable } from './checked.js'

/**
 * The node works out the types of an inherited function's expressions once, in the first contract that it checks it
 * in, and reuses them for each heir. This is what shows of that.
 */
export interface FirstCheck {
  /** The type of `selfContract!()`. */
  readonly self: string
  /** The constants that it read, some of them only to settle an array's size. */
  readonly constants: Set<string>
}

/** What the functions of one unit share while they are checked. */
export interface UnitContext {
  readonly program: Program
  readonly unit: Unit
  readonly report: Report
  readonly warnings: Warnings
  /** Fields, maps, template variables and constants. `undefined` stands for one that was rejected. */
  readonly members: Map<string, Variable | undefined>
  readonly events: ReadonlyMap<string, number>
  readonly firstChecks: Map<FunctionSyntax | CaseSyntax, FirstCheck>
  /** The global constants and enum members that it names. */
  readonly globalsUsed: Set<string>
  /** The constants and enum members that it gives as the code of an assertion. */
  readonly errorCodes: Set<string>
  /** The contracts and interfaces that it calls, or encodes the fields of. */
  readonly partners: Set<string>
  /** Errors that the node finds only as it generates code, and so never in an abstract contract without heirs. */
  readonly late: { readonly rule: string; readonly message: string; readonly range: Range; readonly hint: Hint }[]
}

export function newVariable(name: Name, type: Type, storage: Storage, mutable = false, exempt = false): Variable {
  return { name: name.text, range: name, type, storage, mutable, exempt, read: false, written: false }
}

export function newConstant(name: Name, value: Value, type = SCALARS[value.type]): Variable {
  return newVariable(name, type, { kind: 'constant', value })
}

export function constantValue({ storage }: Variable, name: Name): Value {
  return storage.kind === 'constant'
    ? storage.value
    : reject('invalid-constant', `\`${name.text}\` is not a constant`, name)
}

export function unitNamed({ units }: Program, name: string, range: Range): Unit {
  const hint = didYouMean(name, () => [...units.keys(), ...Object.keys(SCALARS)])
  return units.get(name) ?? reject('unknown-type', `There is no contract, interface or struct \`${name}\``, range, hint)
}

/** The state of checking one function or test. */
export class Context {
  readonly shared: UnitContext
  readonly first: FirstCheck
  /** Whether this is a function that has been checked before, in an ancestor or another heir. */
  readonly repeated: boolean
  /**
   * Whether the node loses track of what the function's expressions read and assign, as it does for an inherited one
   * that `methodIndex` has moved. Its warnings and errors then take those variables for unused.
   */
  readonly forgetful: boolean
  /** Set in a test: `thawed` if it may assign to immutable fields. */
  readonly test: 'plain' | 'thawed' | undefined
  readonly #result: TypeSyntax | undefined
  readonly declared: Variable[] = []
  readonly effects: Effects = { calls: new Set(), externalCalls: new Set(), callsInterface: false, updatesMap: false }
  scope: Scope = { parent: undefined, variables: new Map() }
  slots = 0
  /** How many branches of if-expressions are open. */
  branches = 0
  /** The node loses the variables of a block that stands in such a branch. */
  #lost = false

  constructor(shared: UnitContext, of: FunctionSyntax | CaseSyntax, test?: 'plain' | 'thawed') {
    const earlier = shared.firstChecks.get(of)
    this.shared = shared
    this.first = earlier ?? { self: shared.unit.name, constants: new Set() }
    this.repeated = earlier !== undefined
    const declaration = 'name' in of ? shared.unit.functions.get(of.name.text)?.declaration : undefined
    this.forgetful = this.repeated && shared.unit.kind === 'contract' && declaration?.usage.methodIndex !== undefined
    this.test = test
    this.#result = 'result' in of ? of.result : undefined
    shared.firstChecks.set(of, this.first)
  }

  late(rule: string, message: string, range: Range, hint?: Hint): void {
    this.shared.late.push({ rule, message, range, hint })
  }

  inBlock<T>(check: () => T): T {
    const { scope } = this
    const lost = this.#lost
    this.scope = { parent: scope, variables: new Map() }
    this.#lost ||= this.branches > 0
    try {
      return check()
    } finally {
      this.scope = scope
      this.#lost = lost
    }
  }

  add(variable: Variable): Variable {
    const { name, range } = variable
    const { members, report } = this.shared
    const twin = members.get(name) ?? lookUp(this.scope, name)?.variables.get(name)
    if (twin) {
      reject(
        'duplicate-name',
        `\`${name}\` is defined already, and Ralph has no shadowing`,
        range,
        report.seeAlso(twin.range),
      )
    }
    this.scope.variables.set(name, variable)
    return variable
  }

  declare({ name, mutable }: Binding, type: Type, exempt = false): Variable {
    const variable = this.add(newVariable(name, type, { kind: 'local', slot: this.slots }, mutable, exempt))
    this.slots = takeSlots(this.slots, type, name)
    this.declared.push(variable)
    if (this.#lost || (this.repeated && this.branches > 0)) {
      const where = this.#lost ? 'in a block inside an if-expression' : 'in an if-expression of an inherited function'
      const hint = 'Use an `if` statement, or move the branch into a function'
      this.late('unsupported-by-node', `The node cannot compile a variable ${where}`, name, hint)
    }
    return variable
  }

  /** Keeps a name whose definition was rejected from being reported again wherever it is used. */
  spoil(name: Name): void {
    if (!lookUp(this.scope, name.text)) this.scope.variables.set(name.text, undefined)
  }

  /** Finds a name without counting it as read. */
  find(name: Name): Variable {
    const { members, program } = this.shared
    const { text } = name
    const home = lookUp(this.scope, text)?.variables ?? members
    if (home.has(text)) return home.get(text) ?? abandon()
    const value = program.globals.find(text)
    if (value) {
      this.shared.globalsUsed.add(text)
      return newConstant(name, value)
    }
    const visible = (): string[] => {
      const names = [...members.keys(), ...program.globals.constants.keys()]
      for (let scope: Scope | undefined = this.scope; scope; scope = scope.parent) names.push(...scope.variables.keys())
      return names
    }
    return reject('unknown-name', `\`${text}\` is not defined here`, name, didYouMean(text, visible))
  }

  read(name: Name): Variable {
    const variable = this.find(name)
    variable.read ||= !this.forgetful
    return variable
  }

  readonly constant: ConstantLookup = (name) => {
    this.first.constants.add(name.text)
    return constantValue(this.read(name), name)
  }

  /** The function's result type. A constant in it counts as used only once something, such as a `return`, asks. */
  result(lookup = this.constant): Type {
    return this.#result ? this.shared.program.globals.type(this.#result, lookup) : VOID
  }

  body(nodes: readonly Node[], parameters: readonly Variable[] = []): Body {
    const { slots, effects } = this
    // No code is made of an abstract contract, so nothing asks for the result there.
    const result =
      this.shared.unit.kind === 'abstract' ? VOID : this.result((name) => constantValue(this.find(name), name))
    return { nodes, parameters, locals: this.declared.slice(parameters.length), slots, result, effects }
  }

  signature({ syntax }: Pick<LinkedFunction, 'syntax'>): Signature {
    return signatureOf(this.shared.program.globals, syntax, this.constant)
  }
}

/** The count of a function's slots once it has a further variable. An array or struct may not take the last. */
export function takeSlots(used: number, type: Type, range: Range): number {
  const total = used + sizeOf(type)
  if (total > MAX_SLOTS - (isCompound(type) ? 1 : 0)) {
    const hint = 'Each item of an array and field of a struct counts, and so do temporary values'
    reject('too-many-variables', `A function has room for ${MAX_SLOTS} local values`, range, hint)
  }
  return total
}

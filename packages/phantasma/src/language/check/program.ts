import type { Span } from '@quoin/core/engine'
import type { ContractEvent, ContractInterface, VMObject } from '@quoin/serialization/phantasma/internal'
import type { Opcode } from '../../client/opcodes.js'
import type { Assembled } from '../assembly/assembler.js'
import type { MethodSyntax, ModuleSyntax } from '../syntax/tree.js'
import type { Field, Type } from './types.js'

/** A variable that lives in a register. */
export interface Local {
  readonly name: string
}

/** What is left of an expression once it is checked: the few things that the VM does. */
export type Value =
  | { readonly kind: 'constant'; readonly value: VMObject }
  | { readonly kind: 'local'; readonly local: Local }
  | { readonly kind: 'label'; readonly method: string }
  /** An opcode on one or two values, with what follows its registers. */
  | { readonly kind: 'op'; readonly opcode: Opcode; readonly args: readonly Value[]; readonly suffix?: string }
  | { readonly kind: 'get'; readonly target: Value; readonly key: Value }
  | { readonly kind: 'struct'; readonly entries: readonly (readonly [Value, Value])[] }
  | {
      readonly kind: 'interop' | 'call'
      readonly name: string
      readonly args: readonly Value[]
      readonly returns: boolean
    }
  /** The first argument is the method's name. */
  | { readonly kind: 'switch'; readonly contract: Value; readonly args: readonly Value[]; readonly returns: boolean }
  | { readonly kind: 'sequence'; readonly steps: readonly Step[]; readonly value: Value | undefined }

/** Likewise for a statement. One with a `span` starts a line that counts for coverage. */
export type Step = { readonly span?: Span } & (
  | { readonly kind: 'declare' | 'assign'; readonly local: Local; readonly value: Value }
  | { readonly kind: 'put'; readonly local: Local; readonly key: Value; readonly value: Value }
  | { readonly kind: 'evaluate' | 'push' | 'throw'; readonly value: Value }
  | {
      readonly kind: 'if'
      readonly condition: Value
      readonly body: readonly Step[]
      readonly otherwise: readonly Step[]
    }
  | {
      readonly kind: 'loop'
      readonly condition: Value
      readonly body: readonly Step[]
      readonly step: readonly Step[]
      readonly testsFirst: boolean
    }
  | { readonly kind: 'block'; readonly body: readonly Step[] }
  | { readonly kind: 'return' | 'break' | 'continue' }
  | { readonly kind: 'asm'; readonly span: Span; readonly locals: ReadonlyMap<string, Local> }
)

export interface Typed {
  readonly type: Type
  readonly value: Value
  readonly span: Span
  /** The result of arithmetic on timestamps, which the VM holds as a number. */
  readonly loose?: boolean
  /** The module that a name stands for. */
  readonly module?: Module
}

export interface Signature {
  /** As in the ABI: `getName` for the property `name`, `Initialize` for the constructor. */
  readonly name: string
  readonly role: MethodSyntax['role']
  readonly parameters: readonly Field[]
  readonly returns: Type
  readonly multiple: boolean
  readonly docs: string | undefined
  readonly span: Span
}

export interface Method extends Signature {
  /** Taken from the stack, in order. */
  readonly locals: readonly Local[]
  readonly body: readonly Step[]
  /** What it reaches itself: `Data.Set`, `this.other`, `contract` for a call of another. */
  readonly uses: ReadonlySet<string>
}

export interface Constant extends Field {
  readonly value: VMObject
  readonly docs?: string | undefined
}

export interface Global extends Field {
  readonly docs: string | undefined
}

export interface Event extends ContractEvent {
  readonly type: Type
  readonly docs: string | undefined
}

/** Where each statement, branch and method of a script is in the source, as offsets. */
interface Places {
  readonly steps: readonly (readonly [offset: number, start: number, end: number])[]
  readonly branches: readonly (readonly [offset: number, start: number, end: number])[]
}

export interface Checked {
  readonly kind: ModuleSyntax['kind']
  readonly name: string
  readonly docs: string | undefined
  readonly span: Span
  readonly methods: readonly Method[]
  readonly globals: readonly Global[]
  readonly events: readonly Event[]
  readonly constants: readonly Constant[]
  /** The messages that it throws. */
  readonly errors: readonly string[]
  /** The contracts that it calls by name. */
  readonly calls: readonly string[]
  readonly nfts: readonly Module[]
}

export interface Module extends Checked, Pick<Assembled, 'script' | 'labels'> {
  readonly asm: string
  readonly abi: ContractInterface
  readonly places: Places
}

import type { Value } from '@quoin/serialization/ralph/internal'
import { abandon, didYouMean, type Range, type Report, reject } from '../report.js'
import type { ConstantSyntax, Definition, EnumSyntax, Name, StructSyntax, TypeSyntax } from '../syntax/tree.js'
import { type ConstantLookup, evaluate, evaluateSize } from './constants.js'
import { spellType } from './spelling.js'
import { arrayOf, type Field, isScalarName, SCALARS, type StructType, type Type, tupleOf } from './types.js'

interface GlobalConstant {
  /** Absent if its definition was rejected. */
  readonly value: Value | undefined
  readonly range: Range
  used: boolean
}

/** What is defined outside any contract: constants, enums and structs, and through them the meaning of types. */
export class Globals {
  readonly constantDefinitions: ReadonlyMap<string, ConstantSyntax>
  readonly enums: ReadonlyMap<string, EnumSyntax>
  readonly structDefinitions: readonly StructSyntax[]
  /** Enum members too, as `Enum.Member`. */
  readonly constants = new Map<string, GlobalConstant>()
  readonly structs = new Map<string, StructType>()
  readonly #contracts = new Map<string, Type>()
  readonly #bySpelling = new Map<string, Type>()
  readonly #resolved = new Map<TypeSyntax, Type>()

  constructor(definitions: readonly Definition[], report: Report) {
    const constants = definitions.filter((one) => one.kind === 'constant')
    this.constantDefinitions = report.unique(constants, 'constant')
    for (const [name, range] of this.constantDefinitions) {
      this.constants.set(name, { value: report.guard(() => evaluate(range.value, this.lookup)), range, used: false })
    }

    const enums = definitions.filter((one) => one.kind === 'enum')
    this.enums = report.unique(enums, 'name')
    for (const [name, { members }] of this.enums) {
      for (const member of members) {
        this.constants.set(`${name}.${member.name.text}`, { value: member.value, range: member.name, used: false })
      }
    }

    this.structDefinitions = definitions.filter((one) => one.kind === 'struct')
    // Structs may name each other in any order, so all exist before any has fields.
    const shells = this.structDefinitions.map((range) => {
      const fields: Field[] = []
      if (!this.structs.has(range.name.text))
        this.structs.set(range.name.text, { kind: 'struct', name: range.name.text, isTuple: false, fields, range })
      return { written: range.fields, fields }
    })
    for (const { written, fields } of shells) {
      for (const { name, type, mutable } of written) {
        report.guard(() => fields.push({ name: name.text, type: this.type(type), mutable, range: type }))
      }
    }
  }

  find(name: string): Value | undefined {
    const constant = this.constants.get(name)
    if (!constant) return undefined
    constant.used = true
    return constant.value ?? abandon()
  }

  readonly lookup: ConstantLookup = (name) => {
    const hint = didYouMean(name.text, () => this.constants.keys())
    return (
      this.find(name.text) ?? reject('unknown-name', `No global constant \`${name.text}\` is defined yet`, name, hint)
    )
  }

  /** An array's size may name a contract's own constant. As on the node, its first use settles it for every later one. */
  type(syntax: TypeSyntax, lookup = this.lookup): Type {
    if (syntax.kind === 'named') {
      if (isScalarName(syntax.text)) return SCALARS[syntax.text]
      return this.structs.get(syntax.text) ?? this.#contract(syntax)
    }
    let type = this.#resolved.get(syntax)
    if (!type) {
      const inner = (item: TypeSyntax): Type => this.type(item, lookup)
      type =
        syntax.kind === 'array'
          ? arrayOf(inner(syntax.item), evaluateSize(syntax.size, lookup), syntax)
          : tupleOf(syntax.items.map(inner), syntax)
      this.#resolved.set(syntax, type)
    }
    return type
  }

  /**
   * A type as the node takes it for a method selector, where arrays that are spelled alike count as the first of
   * them, even if two contracts give the constant in their size different values.
   */
  typeForSelector(syntax: TypeSyntax): Type {
    const type = this.type(syntax)
    if (syntax.kind === 'tuple')
      return tupleOf(
        syntax.items.map((item) => this.typeForSelector(item)),
        syntax,
      )
    if (syntax.kind !== 'array' || type.kind !== 'array') return type
    const spelling = spellType(syntax)
    const first = this.#bySpelling.get(spelling) ?? arrayOf(this.typeForSelector(syntax.item), type.length, syntax)
    this.#bySpelling.set(spelling, first)
    return first
  }

  struct(name: Name): StructType {
    const hint = didYouMean(name.text, () => this.structs.keys())
    return this.structs.get(name.text) ?? reject('unknown-type', `There is no struct \`${name.text}\``, name, hint)
  }

  #contract(name: Name): Type {
    const type = this.#contracts.get(name.text) ?? { kind: 'contract', name: name.text, range: name }
    this.#contracts.set(name.text, type)
    return type
  }
}

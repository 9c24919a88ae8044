import type { CheckedUnit } from '../language/check/units.js'
import type { Range, Report } from '../language/index.js'
import type { Unit } from '../language/resolve/link.js'
import { type Program, selectorOf } from '../language/resolve/program.js'
import type { Parameter } from '../language/syntax/tree.js'
import type { Notes } from './abi.js'
import { describeGlobals } from './describe.js'
import type { ConstantResult, EnumResult } from './results.js'

type Docs = Notes['docs']

const COMMENT = /^\s*\/\/[/!]? ?(.*?)\s*$/
const TRAILING_COMMENT = /^\s*,?\s*\/\/[/!]? ?(.*?)\s*$/

/** The comment lines just above something that starts its line or, failing those, the comment that ends its line. */
function docsAt(report: Report, range: Range | undefined): Docs {
  if (!range) return {}
  const { source, start, end } = report.span(range)
  const { text } = source
  let indent = start
  while (text[indent - 1] === ' ' || text[indent - 1] === '\t') indent--
  if (indent > 0 && text[indent - 1] !== '\n') return {}
  const lines: string[] = []
  for (let line = source.lineAt(start) - 1; ; line--) {
    const comment = COMMENT.exec(source.line(line) ?? '')?.[1]
    if (comment === undefined) break
    lines.push(comment)
  }
  const lineEnd = text.indexOf('\n', end)
  const rest = text.slice(end, lineEnd < 0 ? undefined : lineEnd)
  const docs = lines.reverse().join('\n').trim() || TRAILING_COMMENT.exec(rest)?.[1]
  return docs ? { docs } : {}
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  const list = lists.get(key)
  if (list) list.push(item)
  else lists.set(key, [item])
}

/** Reads from the sources what an ABI has beyond the node's result. */
export class Annotator {
  readonly #program: Program
  readonly #report: Report
  readonly #constants: ReadonlyMap<string, ConstantResult>
  readonly #enums: ReadonlyMap<string, EnumResult>
  readonly #structFields = new Map<string, Range>()
  /** The contracts that inherit from each unit. */
  readonly #heirs = new Map<string, string[]>()

  constructor(program: Program, report: Report) {
    this.#program = program
    this.#report = report
    const { constants = [], enums = [] } = describeGlobals(program.globals)
    this.#constants = new Map(constants.map((one) => [one.name, one]))
    this.#enums = new Map(enums.map((one) => [one.name, one]))
    for (const { name, fields } of program.globals.structDefinitions) {
      for (const field of fields) this.#structFields.set(`${name.text}.${field.name.text}`, field)
    }
    for (const unit of program.units.values()) {
      if (unit.kind === 'contract') for (const { name } of unit.ancestors) append(this.#heirs, name.text, unit.name)
    }
  }

  readonly structField = (path: string): Docs => docsAt(this.#report, this.#structFields.get(path))

  /** Each name with the places that may document it: its own first, then those it inherits from. */
  #places(unit: Unit): Map<string, Range[]> {
    const places = new Map<string, Range[]>()
    const addAll = (prefix: string, named: readonly Pick<Parameter, 'name' | 'at' | 'end'>[]): void => {
      for (const one of named) append(places, prefix + one.name.text, one)
    }
    for (const { syntax, declaration } of unit.functions.values()) {
      for (const one of declaration ? [syntax, declaration] : [syntax]) {
        addAll('function ', [one])
        addAll(`function ${one.name.text}.`, one.parameters)
      }
    }
    addAll('event ', unit.events)
    for (const { name, fields } of unit.events) addAll(`event ${name.text}.`, fields)
    addAll('field ', [...unit.fields, ...unit.ancestors.flatMap(({ fields }) => fields), ...unit.maps])
    addAll('constant ', unit.constants)
    for (const { name, members } of unit.enums) addAll(`constant ${name}.`, members)
    return places
  }

  #globalPlace(name: string): Range | undefined {
    const { constants, enums } = this.#program.globals
    const [owner = '', member] = name.split('.')
    return enums.get(owner)?.members.find((one) => one.name.text === member) ?? constants.get(name)?.range
  }

  of(unit: Unit, checked?: CheckedUnit): Notes {
    const { globals, units } = this.#program
    const places = this.#places(unit)
    const used = [...new Set([...(checked?.globalsUsed ?? [])].map((name) => name.split('.')[0] ?? name))]
    const reached = [...(checked?.partners ?? [])].flatMap((name) =>
      units.get(name)?.kind === 'contract' ? name : [name, ...(this.#heirs.get(name) ?? [])],
    )
    return {
      docs: docsAt(this.#report, { at: unit.syntax.head, end: unit.syntax.name.end }),
      docsOf: (family, name) => {
        const candidates = places.get(`${family} ${name}`) ?? [
          family === 'constant' ? this.#globalPlace(name) : undefined,
        ]
        return candidates.map((range) => docsAt(this.#report, range)).find(({ docs }) => docs) ?? {}
      },
      globals: {
        constants: used.flatMap((name) => this.#constants.get(name) ?? []),
        enums: used.flatMap((name) => this.#enums.get(name) ?? []),
      },
      errorCodes: checked?.errorCodes ?? new Set(),
      calls: [...new Set(reached)].filter((name) => name !== unit.name),
      placeOf(name) {
        const linked = unit.functions.get(name)
        if (!linked || unit.kind !== 'interface') return undefined
        const { index, bySelector, syntax } = linked
        return bySelector ? { index, selector: selectorOf(globals, syntax) } : { index }
      },
    }
  }
}

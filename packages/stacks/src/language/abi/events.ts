import type { AbiEvent } from '@quoin/core/adapter'
import { ClarityError, type ClarityType, equalTypes, leastSupertype } from '@quoin/serialization/clarity/internal'
import type { Program } from '../program.js'
import { type Expression, headOf, walk } from '../syntax.js'
import { docs, documentationOf } from './comments.js'
import { abiType } from './types.js'

/** The fields that name an event, by precedence. */
const TAG_FIELDS = ['topic', 'event', 'action', 'type']

/** The name of an event that is printed outside any function. */
const AT_DEPLOY = 'deploy'

/** How far a tag is followed through locals and branches, which could otherwise double at each step. */
const MAX_STEPS = 200

interface Print {
  readonly name: string
  readonly tag: AbiEvent['tag']
  type: ClarityType
  text: string
}

/** Follows a printed expression back to the strings that its tag field can hold. */
class TagFinder {
  readonly #program: Program
  /** The latest `let` binding of each name. Clarity has no shadowing, so inside its scope that is the only one. */
  readonly locals = new Map<string, Expression | undefined>()
  #steps = 0

  constructor(program: Program) {
    this.#program = program
  }

  tagsOf(printed: Expression, type: ClarityType): NonNullable<AbiEvent['tag']>[] {
    for (const field of type.kind === 'tuple' ? TAG_FIELDS.filter((name) => type.names.includes(name)) : []) {
      this.#steps = 0
      const texts = this.#texts(printed, field)
      if (texts && !texts.includes('')) return [...new Set(texts)].map((value) => ({ field, value }))
    }
    return []
  }

  /** The strings of `field` in a tuple, or with no field those of a string. `undefined` where source does not tell. */
  #texts(expression: Expression | undefined, field?: string): string[] | undefined {
    if (!expression || ++this.#steps > MAX_STEPS) return undefined
    if (expression.kind === 'atom') {
      return this.#texts(this.locals.get(expression.name) ?? this.#program.constants.get(expression.name)?.value, field)
    }
    if (expression.kind !== 'list') {
      const value = expression.kind === 'literal' ? expression.value : undefined
      return value?.kind === 'ascii' || value?.kind === 'utf8' ? [value.value] : undefined
    }
    const [, first, second, third] = expression.items
    switch (headOf(expression)) {
      case 'tuple': {
        const pair = expression.items.find((item) => headOf(item) === field)
        return pair?.kind === 'list' ? this.#texts(pair.items[1]) : undefined
      }
      case 'merge': {
        const update = second && this.#program.types.get(second)
        const overrides = update?.kind === 'tuple' && update.names.some((name) => name === field)
        return this.#texts(overrides ? second : first, field)
      }
      case 'if': {
        const [consequent, alternative] = [this.#texts(second, field), this.#texts(third, field)]
        return consequent && alternative && [...consequent, ...alternative]
      }
      default:
        return undefined
    }
  }
}

/** One type for two prints, if they differ only in lengths and in sides that one leaves open. */
function widened(a: ClarityType, b: ClarityType): ClarityType | undefined {
  try {
    const [forward, backward] = [leastSupertype(a, b), leastSupertype(b, a)]
    return forward && backward && equalTypes(forward, backward) ? forward : undefined
  } catch (error) {
    if (error instanceof ClarityError) return undefined
    throw error
  }
}

function noteBindings(form: Expression, locals: TagFinder['locals']): void {
  const [, first, second, , fourth] = form.kind === 'list' ? form.items : []
  const head = headOf(form)
  if (head === 'match') for (const name of [second, fourth]) if (name?.kind === 'atom') locals.delete(name.name)
  if (head !== 'let' || first?.kind !== 'list') return
  for (const binding of first.items)
    locals.set(headOf(binding) ?? '', binding.kind === 'list' ? binding.items[1] : undefined)
}

/** An event for each shape that `print` is given under each name, in source order. */
export function eventsOf(program: Program): AbiEvent[] {
  const finder = new TagFinder(program)
  const prints = new Map<string, Print[]>()

  function add(print: Print): void {
    const key = `${print.tag?.field} ${print.name}`
    const shapes = prints.get(key) ?? []
    prints.set(key, shapes)
    for (const shape of shapes) {
      const type = widened(shape.type, print.type)
      if (!type) continue
      shape.type = type
      shape.text ||= print.text
      return
    }
    shapes.push(print)
  }

  for (const statement of program.statements.toSorted((a, b) => a.form.start - b.form.start)) {
    const origin = statement.kind === 'function' ? statement.name : AT_DEPLOY
    finder.locals.clear()
    walk(statement.form, (form) => {
      noteBindings(form, finder.locals)
      const printed = form.kind === 'list' && headOf(form) === 'print' ? form.items[1] : undefined
      const type = printed && program.types.get(printed)
      if (!printed || !type) return
      const { text } = documentationOf(program.source, form)
      const tags = finder.tagsOf(printed, type)
      for (const tag of tags.length > 0 ? tags : [undefined]) add({ name: tag?.value ?? origin, tag, type, text })
    })
  }
  return [...prints.values()]
    .flat()
    .map(({ name, type, tag, text }) => ({ name, type: abiType(type), ...(tag && { tag }), ...docs(text) }))
}

import { formatEpoch, MAX_NAME_LENGTH } from '@quoin/serialization/clarity/internal'
import { ALREADY_REPORTED, fail, Problem, Problems } from '../problems.js'
import type { Expression, List, Located, TraitReference } from '../syntax.js'
import { type Epoch, maxCallDepth } from '../versions.js'
import { checkCharacters } from './characters.js'
import { closingQuote, readString } from './strings.js'
import { readWord, type WordRules } from './words.js'

/** What a form holds as written, with a hole for each comment. For `{ … }` these are its keys and values in turn. */
interface Written {
  readonly braces: boolean
  readonly slots: readonly (Expression | undefined)[]
}

/** A contract as read, before any name is resolved. */
export interface Syntax {
  readonly forms: readonly Expression[]
  /** The number of expressions at every depth, which a deploy pays to store. */
  readonly size: number
  readonly traitReferences: readonly TraitReference[]
  /** The forms that have a comment directly inside. The chain's search for dependencies counts those comments. */
  readonly commented: ReadonlyMap<Expression, Written>
}

/** Source may nest this much deeper than calls may. */
const NESTING_ALLOWANCE = 5

const SEPARATOR = /[ \t\n(){},:;"]|$/g
const NAME = /(?!u["\d])[a-zA-Z][\w!?+<>=/*-]*(?=[ \t\n(){},:;]|$)/y
const OLD_COMMENT_END = /[\t\n]|$/g

class Parser {
  readonly #text: string
  readonly #problems: Problems
  readonly #rules: WordRules
  readonly #epoch: Epoch
  readonly #maxDepth: number
  readonly #traitReferences: TraitReference[] = []
  readonly #commented = new Map<Expression, Written>()
  #offset = 0
  #size = 0
  /** Open brackets, and how many of them are braces. */
  #depth = 0
  #braces = 0
  /** The comments that the last `#skipSpace` passed. */
  #comments = 0

  constructor(text: string, deployer: string, epoch: Epoch, problems: Problems) {
    this.#text = text
    this.#problems = problems
    this.#rules = { deployer, oldParser: epoch < 2.1 }
    this.#epoch = epoch
    this.#maxDepth = maxCallDepth(epoch) + NESTING_ALLOWANCE
  }

  parse(): Syntax {
    const forms: Expression[] = []
    let start = 0
    try {
      while (!this.#problems.isFull) {
        const spaced = this.#skipSpace() || forms.length === 0
        start = this.#offset
        if (start === this.#text.length) break
        if (!spaced && this.#rules.oldParser) this.#report('Before epoch 2.1, a space must come between two forms')
        const form = this.#expression()
        if (form) forms.push(form)
      }
    } catch (thrown) {
      // The outermost open bracket is the one to show: a missing `)` leaves its top-level form open to the end.
      const unclosed = thrown === ALREADY_REPORTED && this.#problems.isEmpty
      if (unclosed) this.#report(`This \`${this.#text[start]}\` is never closed`, start)
      else this.#problems.recover(thrown)
    }
    return { forms, size: this.#size, traitReferences: this.#traitReferences, commented: this.#commented }
  }

  #report(message: string, start = this.#offset, hint?: string): void {
    this.#problems.add(new Problem('syntax', { start, end: start + 1 }, message, hint))
  }

  #find(pattern: RegExp, from: number): number {
    pattern.lastIndex = from
    return pattern.exec(this.#text)?.index ?? this.#text.length
  }

  /** Passes white space and comments, and tells whether there were any. */
  #skipSpace(): boolean {
    const text = this.#text
    const start = this.#offset
    let offset = start
    this.#comments = 0
    for (;;) {
      const character = text[offset]
      if (character === ' ' || character === '\n' || character === '\t') offset++
      else if (character === ';') offset = this.#skipComment(offset)
      else break
    }
    this.#offset = offset
    return offset > start
  }

  #skipComment(start: number): number {
    if (this.#text[start + 1] !== ';') this.#report('A comment starts with `;;`', start)
    if (this.#rules.oldParser) return this.#find(OLD_COMMENT_END, start)
    this.#comments++
    const end = this.#text.indexOf('\n', start)
    return end < 0 ? this.#text.length : end
  }

  /** The next character inside a bracket. The end of the text abandons the parse. */
  #peek(): string {
    const character = this.#text[this.#offset]
    if (character === undefined || this.#problems.isFull) throw ALREADY_REPORTED
    return character
  }

  /** Reads one expression, or passes what is not one and reports it. */
  #expression(): Expression | undefined {
    const character = this.#peek()
    switch (character) {
      case '(':
        return this.#list()
      case '{':
        return this.#tuple()
      case ')':
      case '}':
      case ',':
      case ':':
        this.#report(`Unexpected \`${character}\``)
        this.#offset++
        return undefined
      default:
        this.#size++
        return this.#name() ?? this.#token()
    }
  }

  #name(): Expression | undefined {
    const start = this.#offset
    NAME.lastIndex = start
    if (!NAME.test(this.#text) || NAME.lastIndex - start > MAX_NAME_LENGTH) return undefined
    const end = NAME.lastIndex
    this.#offset = end
    return { kind: 'atom', start, end, name: this.#text.slice(start, end) }
  }

  /** A malformed token is reported and stands as a name, so that the form around it reads on. */
  #token(): Expression {
    const start = this.#offset
    try {
      const quote = this.#text[start] === 'u' ? start + 1 : start
      if (this.#text[quote] === '"') return this.#string(start, quote)
      const end = this.#find(SEPARATOR, start + 1)
      this.#offset = end
      const word = readWord(this.#text.slice(start, end), { start, end }, this.#rules)
      if (word.kind === 'trait-reference') this.#traitReferences.push(word)
      return word
    } catch (thrown) {
      this.#problems.recover(thrown)
      return { kind: 'atom', start, end: this.#offset, name: '' }
    }
  }

  #string(start: number, quote: number): Expression {
    const { oldParser } = this.#rules
    const close = closingQuote(this.#text, quote + 1, oldParser)
    const end = close < 0 ? this.#find(/\n|$/g, quote) : close + 1
    this.#offset = end
    if (close < 0) fail('syntax', { start, end }, 'This string is not closed on its line')
    const value = readString(this.#text.slice(quote + 1, close), { start, end }, quote > start, oldParser)
    return { kind: 'literal', start, end, value }
  }

  #open(): number {
    const start = this.#offset++
    this.#depth++
    // A brace becomes two lists, and since epoch 2.1 the chain counts it so as well.
    const weighted = this.#rules.oldParser ? 0 : this.#depth + this.#braces
    if (this.#depth < this.#maxDepth && weighted <= this.#maxDepth + 1) return start
    const message = `Forms may nest ${this.#maxDepth - 1} deep in epoch ${formatEpoch(this.#epoch)}, and a \`{\` may count as two`
    throw new Problem('nesting-too-deep', { start, end: start + 1 }, message).unminableIf(this.#epoch < 3.4)
  }

  #node({ start, end }: Located, items: readonly Expression[]): List {
    this.#size++
    return { kind: 'list', start, end, items }
  }

  #addComments(slots: (Expression | undefined)[]): void {
    for (let count = this.#comments; count > 0; count--) slots.push(undefined)
  }

  #list(): List {
    const start = this.#open()
    const items: Expression[] = []
    let slots: (Expression | undefined)[] | undefined
    for (;;) {
      const spaced = this.#skipSpace() || items.length === 0
      if (this.#comments > 0) {
        slots ??= [...items]
        this.#addComments(slots)
      }
      if (this.#peek() === ')') break
      const item = this.#expression()
      if (!item) continue
      if (!spaced) this.#report('A space must come between two expressions', item.start)
      items.push(item)
      slots?.push(item)
    }
    this.#depth--
    const list = this.#node({ start, end: ++this.#offset }, items)
    if (slots) this.#commented.set(list, { braces: false, slots })
    return list
  }

  #tuple(): List {
    this.#braces++
    const start = this.#open()
    const items: Expression[] = [{ kind: 'atom', start, end: start + 1, name: 'tuple' }]
    const slots: (Expression | undefined)[] = []
    const next = (): string => {
      this.#skipSpace()
      this.#addComments(slots)
      return this.#peek()
    }
    const part = (): Expression => {
      const expression = this.#expression()
      if (!expression) throw ALREADY_REPORTED
      slots.push(expression)
      return expression
    }
    while (next() !== '}') {
      const key = part()
      if (next() === ':') this.#offset++
      else this.#report('A `:` must follow the name of a field')
      if (this.#rules.oldParser && !/[ \t\n;]/.test(this.#peek()))
        this.#report('Before epoch 2.1, a space must follow `:`')
      next()
      const value = part()
      items.push(this.#node({ start: key.start, end: value.end }, [key, value]))
      const after = next()
      if (after === ',') this.#offset++
      else if (after !== '}') this.#report('A `,` or `}` must follow the value of a field')
    }
    this.#depth--
    this.#braces--
    this.#size++
    const tuple = this.#node({ start, end: ++this.#offset }, items)
    if (slots.includes(undefined)) this.#commented.set(tuple, { braces: true, slots })
    return tuple
  }
}

/** Reads Clarity source as the chain does in `epoch`. The result means nothing if `problems` gained any. */
export function parse(text: string, deployer: string, epoch: Epoch, problems: Problems): Syntax {
  checkCharacters(text, problems)
  return new Parser(problems.isEmpty ? text : '', deployer, epoch, problems).parse()
}

/** As `parse`, but before epoch 2.1 it also takes what only the later parser does. */
export function parseEitherWay(text: string, deployer: string, epoch: Epoch, problems: Problems): Syntax {
  if (epoch >= 2.1) return parse(text, deployer, epoch, problems)
  const [later, earlier] = [new Problems(), new Problems()]
  const syntax = parse(text, deployer, 2.1, later)
  // Comments did not yet disturb the order of definitions.
  if (later.isEmpty) return { ...syntax, commented: new Map() }
  const old = parse(text, deployer, epoch, earlier)
  if (!earlier.isEmpty) for (const problem of later.found) problems.add(problem)
  return old
}

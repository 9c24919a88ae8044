import { Dice } from '../dice.js'
import { COLLECTION_STATEMENTS, INTEGERS, PRELUDE, TYPES, templatesOf } from './templates.js'

/** Writes one random program. Templates hold `«type»` for an expression, and `«@type»` for a variable. */
class Writer {
  readonly #dice: Dice
  #variables: { readonly name: string; readonly type: string }[] = []
  readonly #functions: { readonly template: string; readonly returns: string }[] = []
  #names = 0

  constructor(seed: number) {
    this.#dice = new Dice(seed)
  }

  #variable(type: string): string | undefined {
    const names = this.#variables.filter((variable) => variable.type === type).map(({ name }) => name)
    return names.length === 0 ? undefined : this.#dice.pick(names)
  }

  #fill(template: string, depth: number): string | undefined {
    const holes = [...template.matchAll(/«@(.*?)»/g)]
    if (holes.some(([, type = '']) => !this.#variable(type))) return undefined
    const name = `p${this.#names++}`
    return template.replaceAll('$', name).replace(/«(@?)(.*?)»/g, (_, variable, type) => {
      return (variable && this.#variable(type)) || this.#expression(type, depth - 1)
    })
  }

  #expression(type: string, depth: number): string {
    const { leaves, branches } = templatesOf(type, this.#dice)
    const calls = this.#functions.filter(({ returns }) => returns === type).map(({ template }) => template)
    for (let attempt = 0; depth > 0 && attempt < 4 && this.#dice.below(5) > 0; attempt++) {
      const filled = this.#fill(this.#dice.pick([...branches, ...calls, ...calls]), depth)
      if (filled) return filled
    }
    return (this.#dice.below(4) > 0 && this.#variable(type)) || (this.#fill(this.#dice.pick(leaves), 0) ?? '')
  }

  #declare(type: string): string {
    const name = `v${this.#names++}`
    this.#variables.push({ name, type })
    return name
  }

  /** A block that sees new variables of the given types. `head` writes what comes before it from their names. */
  #block(depth: number, head: (...names: string[]) => string, types: readonly string[] = [], last = ''): string {
    const outer = [...this.#variables]
    const opening = head(...types.map((type) => this.#declare(type)))
    const body = Array.from({ length: 1 + this.#dice.below(3) }, () => this.#statement(depth - 1))
    const ending = this.#fill(last, 2) ?? ''
    this.#variables = outer
    return `${opening} {\n${body.join('\n')}\n${ending}}`
  }

  #let(type = this.#dice.pick(TYPES)): string {
    const value = this.#expression(type, 2)
    return `let ${this.#declare(type)}: ${type} = ${value}`
  }

  #compound(depth: number): string {
    const dice = this.#dice
    const [test, items, number] = [
      `(${this.#expression('bool', 2)})`,
      this.#expression('u64[]', 1),
      this.#expression('u8', 1),
    ]
    const shape = this.#expression('Shape', 1)
    const exit = dice.pick(['', '', 'if («bool») { break }\n', 'if («bool») { continue }\n'])
    const block = this.#block.bind(this, depth)
    return dice.pick([
      () => block(() => `if ${test}`),
      () => `${block(() => `if ${test}`)} ${block(() => 'else')}`,
      () => block((index) => `for ${index}: u32 = 0; ${index} < ${dice.below(5)}; ${index} += 1`, ['counter'], exit),
      () => block((item) => `foreach ${item} in (${items}).clone()`, ['u64'], exit),
      () => block((item) => `foreach ${item} in 1..${dice.below(5)}`, ['u64'], exit),
      () =>
        block((left) => `let ${left} = 3\nwhile ${left} > 0`, ['counter']).replace(/while (\w+) > 0 \{/, '$& $1 -= 1'),
      () =>
        `match (${number}) {\n${block(() => '0 =>')}\n${block(() => '1..9 =>')}\n${block((rest) => `${rest} =>`, ['u8'])}\n}`,
      () => {
        const circle = block((radius) => `Shape::Circle(${radius}) =>`, ['u64'])
        const box = block((side, label) => `Shape::Box { side: ${side}, label: ${label} } =>`, ['u32', 'string'])
        return `match (${shape}) {\n${circle},\n${box},\n${block(() => dice.pick(['Shape::Dot =>', '_ =>']))}\n}`
      },
    ])()
  }

  #statement(depth: number): string {
    const dice = this.#dice
    const roll = dice.below(10)
    if (roll < 3) return this.#let()
    if (roll < 5 && depth > 0) return this.#compound(depth)
    const [type, integer] = [dice.pick(TYPES), dice.pick(INTEGERS)]
    const assignments = [
      `«@${integer}» ${dice.pick(['+', '-', '*', '^', '|', '&', '<<', '>>'])}= «${integer}»`,
      `«@${type}» = «${type}»`,
    ]
    const template = dice.pick(roll < 7 ? assignments : COLLECTION_STATEMENTS)
    // A tuple in place cannot be assigned, and a bracket or a parenthesis would continue the line before.
    return (template.startsWith('«@(') ? undefined : this.#fill(template, 2)) ?? this.#let()
  }

  #function(): string {
    const dice = this.#dice
    const [name, returns] = [`f${this.#names++}`, dice.pick(TYPES)]
    const types = Array.from({ length: dice.below(4) }, () => dice.pick(TYPES))
    const head = (...names: string[]): string =>
      `${dice.pick(['fn', 'pub fn'])} ${name}(${names.map((each, index) => `${each}: ${types[index]}`).join(', ')}) -> ${returns}`
    const text = this.#block(2, head, types, `return «${returns}»\n`)
    this.#functions.push({ template: `${name}(${types.map((type) => `«${type}»`).join(', ')})`, returns })
    return text
  }

  program(): string {
    const functions = Array.from({ length: this.#dice.below(3) }, () => this.#function())
    const start = ['u64', 'u64[]', 'string', 'map<string, u64>', 'bytes', 'Point'].map((type) => this.#let(type))
    const body = Array.from({ length: 3 + this.#dice.below(6) }, () => this.#statement(2))
    const result = `let all: any[] = [${this.#variables.map(({ name }) => name).join(', ')}]\nreturn all`
    return [PRELUDE, ...functions, 'entry main() -> any[] {', ...start, ...body, result, '}\n'].join('\n')
  }
}

/** A program whose one entry returns all of its variables. The same seed gives the same program. */
export const generate = (seed: number): string => new Writer(seed).program()

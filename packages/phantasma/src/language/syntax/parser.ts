import type { Source } from '@quoin/core/engine'
import { type Problems, refuse } from '../problems.js'
import { StatementParser } from './statements.js'
import { type Token, Tokens } from './tokens.js'
import type { ConstantSyntax, Declaration, Member, MethodSyntax, ModuleSyntax, Parameter } from './tree.js'

const SOLIDITY = ['pragma', 'function', 'mapping', 'modifier', 'uint', 'uint256']

class Parser extends StatementParser {
  file(): Declaration[] {
    const declarations: Declaration[] = []
    while (this.tokens.next.kind !== 'end') declarations.push(this.#declaration())
    return declarations
  }

  #unexpected(expected: string): never {
    const { text, span } = this.tokens.next
    if (SOLIDITY.includes(text))
      refuse('unsupported', 'Solidity input is not supported', span, 'Write the contract in TOMB')
    return this.tokens.unexpected(expected)
  }

  #declaration(): Declaration {
    const { tokens } = this
    const { text: kind, docs } = tokens.next
    if (kind === 'const') return this.#constant(kind)
    if (kind === 'contract' || kind === 'token' || kind === 'script' || kind === 'description')
      return this.#module(kind)
    if (tokens.accept('enum')) {
      const name = tokens.name()
      const entry = () => ({ name: tokens.name(), value: tokens.accept('=') ? tokens.take() : undefined })
      return { kind: 'enum', name, docs, entries: tokens.list('{', '}', entry) }
    }
    if (!tokens.accept('struct')) this.#unexpected('a contract, token, script, description, struct, enum or const')
    const name = tokens.name()
    const fields: Parameter[] = []
    for (tokens.expect('{'); !tokens.accept('}'); tokens.expect(';')) fields.push(this.#parameter())
    return { kind: 'struct', name, docs, fields }
  }

  #parameter(): Parameter {
    const name = this.tokens.name()
    this.tokens.expect(':')
    return { name, type: this.type() }
  }

  #constant(kind: ConstantSyntax['kind']): ConstantSyntax {
    const { docs } = this.tokens.take()
    const declared = this.#parameter()
    this.tokens.expect('=')
    const value = this.expression()
    this.tokens.expect(';')
    return { kind, docs, ...declared, value }
  }

  #module(kind: ModuleSyntax['kind']): ModuleSyntax {
    const { tokens } = this
    const { docs } = tokens.take()
    const name = tokens.name()
    const types = kind === 'nft' ? tokens.list('<', '>', () => this.type()) : []
    const members: Member[] = []
    for (tokens.expect('{'); !tokens.accept('}'); ) members.push(tokens.nested(() => this.#member()))
    return { kind, name, docs, types, members }
  }

  #member(): Member {
    const { tokens } = this
    const { text: kind, docs } = tokens.next
    if (kind === 'const' || kind === 'event') return this.#constant(kind)
    if (kind === 'nft') return this.#module(kind)
    if (kind === 'global' || kind === 'register') {
      tokens.take()
      const declared = this.#parameter()
      tokens.expect(';')
      return { kind, docs, ...declared }
    }
    if (tokens.accept('import')) {
      const parts = [tokens.name()]
      while (tokens.accept('.')) parts.push(tokens.name())
      const name = { text: parts.map(({ text }) => text).join('.'), span: tokens.from((parts[0] ?? tokens.next).span) }
      tokens.expect(';')
      return { kind: 'import', name, docs }
    }
    const role = (['public', 'private', 'constructor', 'property', 'trigger', 'task', 'code'] as const).find(
      (each) => each === kind,
    )
    return role
      ? this.#method(role, tokens.take())
      : this.#unexpected('a method, property, trigger, event, global, const or import')
  }

  #method(role: MethodSyntax['role'], keyword: Token): MethodSyntax {
    const { tokens } = this
    const name = role === 'constructor' || role === 'code' ? keyword : tokens.name()
    const parameters = role === 'property' ? [] : tokens.list('(', ')', () => this.#parameter())
    const returns = tokens.accept(':') ? this.type() : undefined
    const method = {
      kind: 'method',
      role,
      name,
      docs: keyword.docs,
      parameters,
      returns,
      multiple: tokens.accept('*'),
    } as const
    if (role !== 'property' || !tokens.accept('=')) return { ...method, body: this.block() }
    const value = this.expression()
    tokens.expect(';')
    return { ...method, body: [{ kind: 'return', value, span: value.span }] }
  }
}

/** The declarations of a file, or nothing after a syntax error. */
export function parse(source: Source, problems: Problems): Declaration[] {
  return problems.attempt(() => new Parser(new Tokens(source)).file()) ?? []
}

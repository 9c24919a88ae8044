import { reject } from '../report.js'
import { amount, approvals, expression } from './expressions.js'
import { isLower, isUpper, type Scanner } from './scanner.js'
import { block } from './statements.js'
import type { CaseSyntax, StateSyntax, TestSyntax } from './tree.js'

/** The node reads a title like code: space around it is dropped, and `//` inside it starts a comment. */
function title(scanner: Scanner): string {
  const quote = scanner.range(scanner.index, scanner.index + 1)
  scanner.expect('"')
  const start = scanner.index
  while (!scanner.sees('"')) {
    if (scanner.done) reject('syntax', 'This title has no closing quote', quote, 'A title cannot contain `//`')
    scanner.moveTo(scanner.index + 1)
  }
  const text = scanner.text.slice(start, scanner.mark)
  scanner.expect('"')
  return text
}

function state(scanner: Scanner): StateSyntax | undefined {
  const contract = scanner.takeName(isUpper)
  if (!contract) return undefined
  const amounts = scanner.take('{') ? scanner.list('}', amount) : []
  scanner.expect('(')
  const fields = scanner.list(')', expression)
  const alias = scanner.attempt(() => (scanner.take('@') ? scanner.takeName(isLower) : undefined))
  const found = { at: contract.at, end: scanner.end, contract, amounts, fields, alias }
  scanner.take(',')
  return found
}

function states(scanner: Scanner, clause: string): StateSyntax[] {
  const found: StateSyntax[] = []
  if (scanner.take(clause)) for (let next = state(scanner); next; next = state(scanner)) found.push(next)
  return found
}

function testCase(scanner: Scanner): CaseSyntax {
  return {
    at: scanner.at,
    before: states(scanner, 'before'),
    after: states(scanner, 'after'),
    approvals: scanner.take('approve') ? approvals(scanner) : undefined,
    body: block(scanner, true),
    end: scanner.end,
  }
}

function setting(scanner: Scanner): TestSyntax['settings'][number] | undefined {
  const name = scanner.takeName(isLower)
  if (!name || !scanner.take('=')) return undefined
  return { at: name.at, name, value: expression(scanner), end: scanner.end }
}

function settings(scanner: Scanner): TestSyntax['settings'] {
  const first = scanner.take('with') && scanner.attempt(setting)
  if (!first) return []
  return scanner.take(',')
    ? [first, ...scanner.separated(() => setting(scanner) ?? scanner.fail('a setting'))]
    : [first]
}

/** A `test` block, once `test` has been taken. */
export function test(scanner: Scanner, at: number, owner: string): TestSyntax {
  const name = { at: scanner.at, text: `${owner}:${title(scanner)}`, end: scanner.end }
  const given = settings(scanner)
  const cases: CaseSyntax[] = []
  while (['{', 'before', 'after', 'approve'].some((start) => scanner.sees(start))) cases.push(testCase(scanner))
  return { at, end: scanner.end, name, owner, settings: given, cases }
}

import { describe, expect, it } from 'vitest'
import { check, run } from '../../vm/testing/programs.js'

const SCHEMA = `
enum rank { low, high }
entity user { name; mutable score: integer; rank = rank.low; }
entity pet { user; kind: text; }
function twice(x: integer) = x * 2;
function fill() { create user('bob', 1); create user('ann', 2); create pet(user @ { 'ann' }, 'cat'); }`

const codeOf = (statement: string) => check(`${SCHEMA} function f() { ${statement}; }`).diagnostics[0]?.code
const resultOf = (body: string) => run(`${SCHEMA} function main() { fill(); ${body}; }`)

describe('an at-expression on a table', () => {
  it.each([
    'user @* { twice(.score) == 2 }',
    "user @* { .name.matches('a.*') }",
    "user @* { .rank.name == 'low' }",
    'user @* { .score in range(3) }',
    "user @* { .name in ['bob': 1] }",
    'user @* {} (twice(.score) + 1)',
    'user @* {} (@sort twice(.score))',
    'user @* {} (@group (.name, .score))',
    "user @* {} ('is ' + .rank)",
    'user @* {} (pet @* { user })',
    'user @* { exists(pet @? { user }) }',
    'user @* { exists([1] @* { $ == user.score }) }',
    'update user @* {} (score = twice(.score))',
  ])('is refused where a node has no SQL for %s', (statement) => {
    expect(codeOf(statement)).toBe('no-sql')
  })

  it.each([
    ['user @* { .score == twice(1) }.name', '[ann]'],
    ["user @* { .name.upper_case().starts_with('B'), .rank.value == 0 }.name", '[bob]'],
    ['user @* { 2 in [.score, 0] }.name', '[ann]'],
    ['user @* {} ([twice(.score + 1)], .rank.name)', '[([4],low), ([6],low)]'],
    ['user @* { exists(pet @* { user }) }.name', '[ann]'],
    ['user @* {} (@group _ = twice(.score), @list .name)', '[(2,[bob]), (4,[ann])]'],
    ["(user, @outer pet @* { .user == user }) @* { .name != '', .kind == 'cat' }(.name)", '[ann]'],
  ])('gives for %s %s', (expression, expected) => {
    expect(resultOf(`return ${expression}`)).toBe(expected)
  })

  it.each([
    ["val user = 'bob'; user @* { .name == user }", 'ambiguous-name'],
    ['user @* { exists(pet @* { .score > 0 }) }', 'unknown-name'],
    ['val name = 1; user @* { name }', 'wrong-arguments'],
    ['(a: user, b: user) @* {} (a.name, b.name)', 'duplicate-name'],
    ['print((user @ {}).score++)', 'type-mismatch'],
  ])('is refused in %s', (statement, code) => {
    expect(codeOf(statement)).toBe(code)
  })

  it('chooses its rows before it calls a function on them, which may return nothing', () => {
    const source = `entity a { n: integer; } function clear(a) { delete (other: a) @* {}; }
      function main() { create a(1); create a(2); return (a @* { .n > 0 } (clear($))).size(); }`
    expect(run(source)).toBe('2')
  })

  it('reads the table, not a variable of the same name', () => {
    expect(resultOf('val user = [1]; return (u: user) @* { u.score in user } (u.name)')).toBe('[bob]')
  })

  it('is an ordinary value in parentheses after update or delete', () => {
    expect(resultOf('update (user @* {} limit 1) (score = 9); return user @* {}.score')).toBe('[9, 2]')
    expect(resultOf('update (pet @* {}.user) (score = 9); return user @* {}.score')).toBe('[1, 9]')
  })

  it("gives json back with its keys in PostgreSQL's order", () => {
    expect(run(`entity a { json; } function main() = (create a(json('{"bb":1,"c":2,"a":3}'))).json;`)).toBe(
      '{"a":3,"c":2,"bb":1}',
    )
  })
})

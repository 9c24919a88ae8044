// Finds the one-line assertions in the reference's Kotlin tests.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

export interface Assertion {
  readonly place: string
  readonly helper: string
  readonly code: string
  readonly expected: string
  /** What the test has set up before it: definitions, other files, and whether values are written with their types. */
  readonly definitions: readonly string[]
  readonly files: Readonly<Record<string, string>>
  readonly strict: boolean
  readonly setUp: boolean
}

const LITERAL = String.raw`"""[^]*?"""(?!")|"(?:[^"\\\n]|\\.)*"`
const CALL = new RegExp(String.raw`^(\w+)\(\s*(${LITERAL})(?:,\s*(${LITERAL}))?,?\s*\)$`)
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', b: '\b' }

/** A literal's text, or `undefined` if it has a template. */
function textOf(literal: string): string | undefined {
  if (/(?<!\\)\$[{A-Za-z_]/.test(literal)) return undefined
  if (literal.startsWith('"""')) return literal.slice(3, -3)
  return literal
    .slice(1, -1)
    .replace(/\\(u[\da-fA-F]{4}|.)/g, (_, code: string) =>
      code.length === 5 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    )
}

/** The statements of a function's body: its lines, joined while a bracket or a raw string is open. */
function statementsOf(body: string): string[] {
  const statements: string[] = []
  let current = ''
  for (const line of body.split('\n')) {
    current = current ? `${current}\n${line}` : line.trim()
    const bare = current.replace(new RegExp(LITERAL, 'g'), '').replace(/\/\/.*/g, '')
    if (bare.includes('"') || bare.split(/[({]/).length > bare.split(/[)}]/).length) continue
    if (bare.trim()) statements.push(current.replace(/\)\s*\/\/[^"\n]*$/, ')'))
    current = ''
  }
  return statements
}

export function findAssertions(folder: string, skip: (reason: string) => void): Assertion[] {
  const found: Assertion[] = []
  for (const path of readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.kt'))
    .sort()) {
    const text = readFileSync(join(folder, path), 'utf8')
    const plainClass =
      /^class \w+ ?: BaseRellTest\(/m.test(text) &&
      !/^ {4}(init \{|override |@Before)|fun chk(Ex|Compile)?\(/m.test(text)
    for (const [, name, body = ''] of text.matchAll(/@Test\s+fun (\w+)\(\) \{\n([\s\S]*?)\n {4}\}/g)) {
      let state = { definitions: [] as string[], files: {}, strict: true, setUp: false }
      let known = plainClass
      for (const statement of statementsOf(body)) {
        const [, helper = '', first, second] = CALL.exec(statement) ?? []
        const [code, expected] = [first, second].map((literal) => literal && textOf(literal))
        if (/^chk(Ex|Compile)?\(/.test(statement)) {
          if (!known) skip('needs other set-up')
          else if (code === undefined || expected === undefined) skip('has a template or more arguments')
          else found.push({ place: `${path}:${name}`, helper, code, expected, ...state })
        } else if (helper === 'def' && code !== undefined)
          state = { ...state, setUp: true, definitions: [...state.definitions, code] }
        else if (helper === 'file' && code && expected !== undefined)
          state = { ...state, setUp: true, files: { ...state.files, [code]: expected } }
        else if (statement === 'tst.strictToString = false') state = { ...state, setUp: true, strict: false }
        else if (!/^(val \w+ = "|chk(Out|Warn|Log)\(|tstCtx\.useSql = true$)/.test(statement)) known = false
      }
    }
  }
  return found
}

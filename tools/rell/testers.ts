// The functions that the reference's test classes inherit, over a session of Quoin.
import { type Gtv, gtvFromJson, prove } from '@quoin/serialization/gtv'
import { DECIMAL_SCALE, MAX_DIGITS } from '../../packages/chromia/src/vm/numbers.js'
import { type Host, named, Scope, STANDARD } from './kotlin/runtime.js'
import { Unread } from './kotlin/tokens.js'
import type { Session } from './session.js'
import type { Insert } from './tables.js'

/** Records one assertion: the program, what the reference gives for it, and how to ask Quoin. */
export type Compare = (code: string, expected: string, actual: () => string) => void

type Plain = null | boolean | bigint | string

const gtvOf = (arg: Plain): Gtv => (typeof arg === 'boolean' ? BigInt(arg) : arg)
const insertOf = (table: string, columns: string, values: string): Insert => ({ table, columns, values })
const ignored = (names: string, value: unknown): Host =>
  Object.fromEntries(names.split(' ').map((name) => [name, value]))

/** A GTV in a Kotlin variable. */
class Boxed {
  readonly gtv: Gtv

  constructor(gtv: Gtv) {
    this.gtv = gtv
  }
}

function argToGtv(value: string | Boxed, paths?: string): Boxed {
  const gtv = typeof value === 'string' ? gtvFromJson(value.replaceAll("'", '"')) : value.gtv
  try {
    return new Boxed(paths === undefined ? gtv : prove(gtv, JSON.parse(paths.replaceAll("'", '"')), 1))
  } catch {
    throw new Unread('a proof that only hash version 1 allows')
  }
}

function setUp(session: Session): Host {
  const { settings } = session
  let defined: string[] = []
  return {
    def(code: string | string[]) {
      defined = defined.concat(code)
      settings.defs = defined
    },
    file: (path: string, text: string) => Object.assign(session.files, { [path]: text }),
    mainModule: (...modules: string[]) => Object.assign(session, { modules }),
    moduleArgs: (...moduleArgs: [string, string][]) => Object.assign(session, { moduleArgs }),
    compatibilityVer: (version: string | null) => Object.assign(session, { version: version ?? undefined }),
    resetRowid: () => Object.assign(session.tables, { lastRowid: 0n }),
    insert(table: string | Insert | Insert[], columns = '', ...rows: string[]) {
      if (typeof table === 'string' && !columns) throw new Unread('an SQL statement')
      settings.inserts = settings.inserts.concat(
        typeof table === 'string' ? rows.map((row) => insertOf(table, columns, row)) : table,
      )
    },
  }
}

function checks(session: Session, compare: Compare): Host {
  const call = (code: string, name: string, args: readonly Gtv[], expected = 'OK') =>
    compare(code, expected, () => session.run(code, name, args))
  const chkOut = (...lines: string[]) =>
    compare('(output)', lines.join('\n'), () => session.output.splice(0).join('\n'))
  const chkCompile = (code: string, expected = 'OK') => compare(code, expected, () => session.check(code))
  const chkOp = (body: string, expected?: string) => call(`operation o() { ${body} }`, 'o', [], expected)
  const chkVirtualEx = (type: string, body: string, { gtv }: Boxed, expected: string) =>
    call(`query q(x: ${type}) ${body}`, 'q', [gtv], expected)
  function chkEx(body: string, ...rest: Plain[]): void {
    const args = rest.slice(0, -1)
    const header = args.map((arg, index) => `${'abc'[index]}: ${typeof arg === 'boolean' ? 'boolean' : 'integer'}`)
    call(`query q(${header.join(', ')}) ${body}`, 'q', args.map(gtvOf), String(rest.at(-1)))
  }
  function chkFull(code: string, ...rest: (Plain | Plain[])[]): void {
    const name = rest.length === 3 && Array.isArray(rest[1]) ? String(rest.shift()) : 'q'
    call(code, name, rest.slice(0, -1).flat().map(gtvOf), String(rest.at(-1)))
  }
  let rows: string[] = []
  function chkDataNew(...added: (string | string[])[]): void {
    rows = rows.concat(...added)
    compare('(tables)', rows.join('\n'), () => session.data())
  }
  return {
    chk: (code: string, ...rest: Plain[]) => chkEx(`= ${code};`, ...rest),
    chkEx,
    chkFull: named(['code', 'expected'], chkFull),
    chkOp,
    chkOut,
    chkLog: (...lines: string[]) => chkOut(...lines.map((line) => line.replace(/^\[.*?\] ?/, ''))),
    chkDataNew,
    chkVirtualEx,
    postInitOp: chkOp,
    chkCompile: named(['code', 'expected', 'warn'], chkCompile),
    chkVerCt(code: string, version: string, older: string, expected = 'OK') {
      session.version = version
      chkCompile(code, expected)
      session.version = version.replace(/(\d+)\.0$|\d+$/, (last, minor) =>
        minor ? `${minor - 1}.99` : `${Number(last) - 1}`,
      )
      chkCompile(code, older.replace(/^VER:/, 'ct_err:version:'))
    },
    chkFn: (body: string, expected: string) => call(`function f() ${body}`, 'f', [], expected),
    chkFnFull: (code: string, expected: string) => call(code, 'f', [], expected),
    chkOpFull: named(['code', 'expected', 'name'], (code: string, expected?: string, name = 'o') =>
      call(code, name, [], expected),
    ),
    chkVirtual: (type: string, code: string, arg: Boxed, expected: string) =>
      chkVirtualEx(type, `= ${code};`, arg, expected),
    chkFullGtv: (code: string, args: Boxed[], expected: string) =>
      call(
        code,
        'q',
        args.map(({ gtv }) => gtv),
        expected,
      ),
    chkQueryGtvEx: (code: string, args: string[], expected: string) => call(code, 'q', args.map(gtvFromJson), expected),
    chkOpExGtvStr: (code: string, args: string[], expected: string) => call(code, 'o', args.map(gtvFromJson), expected),
    chkExOut: (body: string, expected: string, ...lines: string[]) => [chkEx(body, expected), chkOut(...lines)],
    chkOpOut: (body: string, ...lines: string[]) => [chkOp(body), chkOut(...lines)],
    chkData(...all: (string | string[])[]) {
      rows = []
      chkDataNew(...all)
    },
    chkArgs(header: string, body: string, test: (tester: Scope) => unknown) {
      const tester = new Scope(undefined, {
        chk(...rest: Plain[]) {
          chkFull(`query q(${header}) ${body}`, ...rest)
          return new Scope(tester, { out: chkOut })
        },
      })
      test(tester)
    },
  }
}

/** A Rell expression for an operand, and its type. */
type Operand = { readonly type: string; readonly code: string }

/** Tests of one expression, whose operands are variables or, `inDatabase`, the attributes of a row. */
function expressionChecks(session: Session, compare: Compare, inDatabase: boolean): Host {
  const program = (code: string, operands: readonly Operand[]): string => {
    const declared = operands.map(({ type }, index) => `v${index}: ${type}`)
    // The reference answers `_type_of` while it compiles, so no row is needed.
    const onRow = inDatabase && !code.startsWith('_type_of')
    const body = code.replace(/#(\d)/g, onRow ? '.v$1' : 'v$1')
    const given = operands.map((operand, index) => `v${index} = ${operand.code}`).join()
    const entities = 'entity company { name; } entity user { name; company; }'
    // Only the database can evaluate an `if` that depends on a row.
    return onRow
      ? `${entities} entity row { ${declared.map((each) => `${each};`).join('')} } function f() { delete row @* {}; create row(${given}); return row @ {} (if (true) ${body} else ${body}); }`
      : `${entities} function g(${declared.join()}) = ${body}; function f() = g(${given});`
  }
  const number = (type: string) => (value: string | bigint) => ({
    type,
    code: String(value).replace(/[^+]+/g, (term) => `decimal('${term}')${type === 'decimal' ? '' : `.to_${type}()`}`),
  })
  return {
    chkExpr(code: string, expected: string, ...operands: Operand[]) {
      compare(`${code} of ${operands.map((operand) => operand.code)}`, expected, () =>
        session.run(program(code, operands), 'f'),
      )
    },
    chkExprErr(code: string, types: string[], expected: string) {
      const operands = types.map((type) => ({ type, code: `list<${type}>()[0]` }))
      compare(`${code} of ${types}`, expected, () => session.check(program(code, operands)))
    },
    rtErr: (code: string) => `rt_err:${code}`,
    vInt: number('integer'),
    vBigInt: number('big_integer'),
    vDec: number('decimal'),
    vBool: (value: boolean) => ({ type: 'boolean', code: String(value) }),
    vText: (value: string) => ({ type: 'text', code: JSON.stringify(value) }),
    vBytes: (value: string) => ({ type: 'byte_array', code: `x'${value}'` }),
    vRowid: (value: bigint) => ({ type: 'rowid', code: `rowid(${value})` }),
    vJson: (value: string) => ({ type: 'json', code: `json(${JSON.stringify(value)})` }),
    mode: inDatabase,
    Mode: new Scope(undefined, { DATABASE: true, INTERPRETED: false }),
  }
}

/** The scope that a test class starts from. SQL statements, warnings and stack traces are not compared. */
export function testerScope(session: Session, compare: Compare, inDatabase: boolean): Scope {
  const functions = new Scope(new Scope(undefined, STANDARD), {
    ...setUp(session),
    ...checks(session, compare),
    ...ignored('chkSql chkSqlRegex chkSqlCtr resetSqlBuffer chkWarn chkStack init', () => {}),
    ...ignored('useSql errMsgPos ideDefIdConflictError wrapFunctionCallErrors wrapInit sqlUpdatePortionSize', null),
  })
  const tester = new Scope(functions, session.settings)
  return new Scope(tester, {
    ...expressionChecks(session, compare, inDatabase),
    tst: tester,
    tstCtx: functions,
    SqlTestUtils: new Scope(undefined, { mkins: insertOf }),
    GtvTestUtils: new Scope(undefined, { decodeGtvStr: argToGtv }),
    VirtualTestUtils: new Scope(undefined, { argToGtv }),
    Lib_DecimalMath: new Scope(undefined, {
      DECIMAL_INT_DIGITS: BigInt(MAX_DIGITS),
      DECIMAL_FRAC_DIGITS: BigInt(DECIMAL_SCALE),
    }),
    Lib_BigIntegerMath: new Scope(undefined, { PRECISION: BigInt(MAX_DIGITS) }),
    entityDefs: () => [],
    objInserts: () => [],
  })
}

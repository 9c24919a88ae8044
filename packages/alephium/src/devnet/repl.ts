import { type AbiType, formatValue, valueToJson } from '@quoin/core/adapter'
import { type Diagnostic, diagnose, type LedgerOptions, type Repl, type ReplResult, Source } from '@quoin/core/engine'
import { fromHex } from '@quoin/serialization'
import { decodeScript } from '@quoin/serialization/ralph/internal'
import { unflatten } from '../client/convert.js'
import { debugMessagesOf } from '../client/events.js'
import { type CompiledUnit, compile } from '../language/index.js'
import { BlockFlow } from '../ledger/index.js'
import { describeGlobals, describeScript } from '../project/describe.js'
import { layoutOf } from '../project/layout.js'
import { Signatures } from '../project/signatures.js'
import { readSources } from '../project/sources.js'
import { callScript } from '../vm/index.js'
import { NO_TRANSACTION } from './state.js'

const SCRIPT = 'ReplSession'
const RESULT = 'replResult'
/** Where the input goes in the text around it. */
const INPUT = '\0'

const GLOBAL = /^(struct|const|enum)\b/
const FUNCTION = /^(@\w+(\(.*?\))?\s+)*(pub\s+)?fn\b/s
const STRINGS_AND_COMMENTS = /`[^`]*`|\/\/.*/g

/** What has been accepted so far, by its place in the script. */
interface Parts {
  readonly globals: string
  readonly functions: string
  readonly statements: string
}

type Built =
  | { readonly script: CompiledUnit; readonly type: AbiType | undefined }
  | { readonly diagnostics: readonly Diagnostic[] }

function isComplete(input: string): boolean {
  const code = input.replace(STRINGS_AND_COMMENTS, '')
  const count = (brackets: RegExp): number => code.match(brackets)?.length ?? 0
  return count(/[([{]/g) <= count(/[)\]}]/g) && !/^(@[a-z]+(\([^)]*\))?\s*)+$/.test(code)
}

/** Ralph rejects a `mut` variable that nothing assigns to, and the input that will do so is yet to come. */
function assignmentsFor(statement: string): string {
  const [bindings = ''] = /^let\b[^=]*/.exec(statement) ?? []
  return Array.from(bindings.matchAll(/\bmut\s+(\w+)/g), ([, name]) => `\n${name} = ${name}`).join('')
}

/** Compiles the session as one script. Errors are placed within the input. */
function build(project: readonly Source[], parts: Parts, input: string, returns?: string): Built {
  const around = `${parts.globals}
@using(preapprovedAssets = false)
TxScript ${SCRIPT} {
pub fn main() -> ${returns ?? '()'} {\n${parts.statements}\nreturn ${returns ? RESULT : ''}\n}
${parts.functions}\n}`
  const at = around.lastIndexOf(INPUT)
  const session = new Source('session', around.slice(0, at) + input + around.slice(at + 1))
  const options = { skipTests: true, skipAbstractContractCheck: true }
  const { report, program, scripts } = compile([...project, session], { options, imports: true })
  const script = scripts.find(({ checked }) => checked.unit.name === SCRIPT)
  if (program && script && report.errors.length === 0) {
    const signatures = new Signatures(describeGlobals(program.globals).structs ?? [])
    return { script, type: returns === undefined ? undefined : signatures.shape(returns).type }
  }
  const source = new Source('repl', input)
  const within = (offset: number): number => Math.min(Math.max(offset - at, 0), input.length)
  const diagnostics = report.errors.map(({ rule, message, range, hint }) => {
    const span = report.span(range)
    const place = span.source === session ? { source, start: within(span.start), end: within(span.end) } : span
    // Past the input lies only the text that was put around it.
    const ranOut = rule === 'syntax' && span.source === session && span.start >= at + input.length
    return diagnose(
      'error',
      rule,
      ranOut ? message.replace(/found .*$/s, 'found the end of the input') : message,
      place,
      hint,
    )
  })
  return { diagnostics }
}

function resultTypeOf({ checked }: CompiledUnit): string | undefined {
  const locals = [...checked.bodies.values()].flatMap((body) => body.locals)
  const type = locals.find(({ name }) => name === RESULT)?.type
  return type?.kind === 'never' ? undefined : type?.name
}

/**
 * A session whose inputs grow one script, which runs from its start each time. It sees the project's structs, enums
 * and constants. No contract is deployed, since a project does not say with which fields.
 */
export function createRepl({ project, files }: LedgerOptions = {}): Repl {
  const sources =
    project && files ? readSources(files, project.root, layoutOf(files, [project.root]).sources).program : []
  const flow = new BlockFlow()
  let parts: Parts = { globals: '', functions: '', statements: '' }
  let messagesShown = 0

  const adding = (part: keyof Parts, text: string): Parts => ({ ...parts, [part]: `${parts[part]}${text}\n` })

  function run(built: Built, accept?: Parts): ReplResult {
    if ('diagnostics' in built) return { ok: false, text: built.diagnostics[0]?.message ?? '', ...built }
    const script = decodeScript(fromHex(describeScript(built.script).debug))
    const outcome = callScript({
      world: flow.contracts.world(0),
      block: flow.environment(0),
      txId: NO_TRANSACTION,
      script,
    })
    if (!outcome.ok) return { ok: false, text: outcome.failure.message }
    const messages = debugMessagesOf(outcome.events)
    const events = messages.slice(messagesShown)
    if (accept) [parts, messagesShown] = [accept, messages.length]
    if (!built.type) return { ok: true, text: '', events }
    const value = unflatten(built.type, outcome.returns, 'The result')
    return { ok: true, text: formatValue(value, Infinity), value: valueToJson(value), events }
  }

  function evaluate(input: string): ReplResult {
    const code = input.replace(STRINGS_AND_COMMENTS, '').trim()
    const part = GLOBAL.test(code) ? 'globals' : FUNCTION.test(code) ? 'functions' : 'statements'
    if (part !== 'statements') return run(build(sources, adding(part, INPUT), input), adding(part, input))
    if (/\breturn\b/.test(code)) return { ok: false, text: '`return` belongs in a function' }

    // A function must declare its result, so an expression is compiled once to learn its type.
    const asExpression = adding(part, `let ${RESULT} = (${INPUT}\n)`)
    const probe = build(sources, asExpression, input)
    const type = 'script' in probe ? resultTypeOf(probe.script) : undefined
    if (type) return run(build(sources, asExpression, input, type))
    const assignments = assignmentsFor(code)
    const statement = build(sources, adding(part, INPUT + assignments), input)
    const [error] = 'diagnostics' in statement ? statement.diagnostics : []
    const [other] = 'diagnostics' in probe ? probe.diagnostics : []
    const isExpression =
      error?.code === 'syntax' && other && (other.code !== 'syntax' || (error.line === 1 && error.column === 1))
    return run(isExpression ? probe : statement, adding(part, input + assignments))
  }

  return { isComplete, evaluate }
}

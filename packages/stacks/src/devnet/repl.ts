import { type LedgerOptions, type Repl, type ReplResult, Source } from '@quoin/core/engine'
import { QuoinError, quote } from '@quoin/serialization'
import { formatValue, parsePrincipal, toJson } from '@quoin/serialization/clarity/internal'
import { analyze } from '../language/analyze.js'
import { defaultVersion } from '../language/versions.js'
import { DEFAULT_DEPLOYER } from '../project/unit.js'
import type { ChainEvent } from '../vm/index.js'
import { INITIAL_BALANCE } from './accounts.js'
import { publicationOf } from './artifacts.js'
import { startLedger } from './setup.js'

const MAX_BLOCKS = 100_000

const HELP = `Type Clarity: expressions are evaluated, and definitions last for the session.
::sender [ADDRESS]  show or set tx-sender
::mine [COUNT]      mine empty blocks
::contracts         list the deployed contracts`

function describe(event: ChainEvent): string {
  if (event.kind === 'print') return `print ${formatValue(event.value)}`
  if (event.kind === 'lock')
    return `lock ${event.amount} micro-STX of ${event.account} until burn height ${event.unlockHeight}`
  const { asset, from, to, amount, token } = event
  const verb = from === null ? 'mint' : to === null ? 'burn' : 'transfer'
  return `${verb} ${token ? formatValue(token) : amount} ${event.kind === 'stx' ? 'micro-STX' : asset}${from ? ` from ${from}` : ''}${to ? ` to ${to}` : ''}`
}

/** Whether every bracket that the text opens, outside strings and comments, is closed. */
function isComplete(input: string): boolean {
  let depth = 0
  for (const [token] of input.matchAll(/"(?:[^"\\\n]|\\.)*"?|;;.*|[(){}]/g)) {
    if (token === '(' || token === '{') depth++
    if (token === ')' || token === '}') depth--
  }
  return depth <= 0
}

/** A session whose inputs are the top level of one growing contract of the deployer's, `repl`. */
export function createRepl(options: LedgerOptions = {}): Repl {
  const ledger = startLedger(options)
  const { chain } = ledger
  const { contracts = [], deployer = DEFAULT_DEPLOYER } = options.project ?? {}
  for (const { name, abi, code, address = `${deployer}.${name}` } of contracts) {
    if (code !== undefined) chain.installAsDeployed(publicationOf({ abi, code }, address, chain.epoch))
  }
  let id = `${deployer}.repl`
  while (chain.machine.has(id)) id += '-session'
  let sender = deployer
  let definitions = ''

  const commands: Readonly<Record<string, (argument: string | undefined) => string>> = {
    help: () => HELP,
    contracts: () =>
      chain.machine
        .contracts()
        .flatMap((contract) => (contract.id === id ? [] : contract.id))
        .sort()
        .join('\n'),
    sender(address) {
      if (address !== undefined) sender = parsePrincipal(address.replace(/^'/, ''))
      if (chain.accounts.get(sender).unlocked === 0n) chain.accounts.mint(sender, INITIAL_BALANCE)
      return sender
    },
    mine(count = '1') {
      if (!/^[1-9]\d*$/.test(count) || Number(count) > MAX_BLOCKS) {
        throw new QuoinError('INVALID_ARGUMENT', `::mine takes a count from 1 to ${MAX_BLOCKS}`, { path: 'count' })
      }
      ledger.mine(Number(count))
      return `height ${chain.view.height}, burn height ${chain.view.burnHeight}`
    },
  }

  function command(input: string): ReplResult {
    const [name = '', argument] = input.slice(2).split(/\s+/)
    const run = Object.hasOwn(commands, name) ? commands[name] : undefined
    try {
      return run
        ? { ok: true, text: run(argument) }
        : { ok: false, text: `There is no command ${quote(name)}. Try ::help` }
    } catch (error) {
      if (error instanceof QuoinError) return { ok: false, text: error.message }
      throw error
    }
  }

  function evaluate(input: string): ReplResult {
    // The input goes first, so that its diagnostics have its own line numbers. The chain sorts definitions by need.
    const source = new Source('repl', `${input}\n${definitions}`)
    const { epoch } = chain
    const analysis = analyze({
      id,
      source,
      version: defaultVersion(epoch),
      epoch,
      contracts: (other) => chain.program(other),
    })
    if (!analysis.ok)
      return { ok: false, text: analysis.diagnostics[0]?.message ?? '', diagnostics: analysis.diagnostics }
    const statements = analysis.program.statements.filter(({ form }) => form.start < input.length)
    const execution = chain.machine.extend({ ...analysis.program, statements }, chain.context(sender))
    if (execution.status === 'halt') return { ok: false, text: `${execution.halt.reason}: ${execution.halt.message}` }
    const defined = statements.filter(({ kind }) => kind !== 'expression')
    definitions += defined.map(({ form }) => `${input.slice(form.start, form.end)}\n`).join('')
    const events = execution.events.map(describe)
    if (defined.length < statements.length)
      return { ok: true, text: formatValue(execution.value), value: toJson(execution.value), events }
    const names = defined.flatMap((statement) => ('name' in statement ? statement.name : []))
    return { ok: true, text: names.length > 0 ? `defined ${names.join(', ')}` : '', events }
  }

  return { isComplete, evaluate: (input) => (input.trim().startsWith('::') ? command(input.trim()) : evaluate(input)) }
}

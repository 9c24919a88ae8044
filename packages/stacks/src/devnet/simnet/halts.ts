import { codeFrame, type Frame, type Halt, type Listener, type Span } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { isNative } from '../../language/names.js'
import type { Program } from '../../language/program.js'
import { type Expression, headOf, walk } from '../../language/syntax.js'
import { AnalysisHalt, type Chainstate } from '../../ledger/chainstate.js'

// Clarinet reports a halt in the notation of the node's own errors, call stack included, and suites compare that text.

/** The built-ins that evaluate their own arguments, and so are on the node's stack while those run. */
const SPECIAL = `>= <= < > and or if let var-get var-set map filter is-standard principal-destruct? principal-construct?
  fold concat as-max-len? append slice? list map-get? map-set map-insert map-delete tuple get secp256k1-recover?
  secp256k1-verify secp256r1-verify print contract-call? as-contract contract-of principal-of? get-block-info?
  get-burn-block-info? get-stacks-block-info? get-tenure-info? asserts! match nft-mint? ft-mint? nft-transfer?
  ft-transfer? ft-get-balance nft-get-owner? nft-burn? ft-burn? ft-get-supply at-block stx-get-balance stx-transfer?
  stx-transfer-memo? stx-burn? stx-account from-consensus-buff? replace-at? contract-hash? to-ascii? restrict-assets?
  as-contract?`

/** The node's names for the built-ins that can be on a stack, where they do not follow from Clarity's. */
const IDENTIFIERS: Readonly<Record<string, string>> = {
  '+': 'native_add',
  '-': 'native_sub',
  '*': 'native_mul',
  '/': 'native_div',
  '>=': 'special_geq',
  '<=': 'special_leq',
  '<': 'special_le',
  '>': 'special_ge',
  'unwrap-panic': 'native_unwrap',
  'unwrap-err-panic': 'native_unwrap_err',
  'var-set': 'special_set-var',
  'map-get?': 'special_map-get?',
  'map-set': 'special_set-entry',
  'map-insert': 'special_insert-entry',
  'map-delete': 'special_delete-entry',
  list: 'special_list_cons',
  get: 'special_get-tuple',
  'contract-call?': 'special_contract-call',
  'as-contract': 'special_as-contract',
  'principal-of?': 'special_principal-of',
  'secp256k1-recover?': 'native_secp256k1-recover',
  'secp256k1-verify': 'native_secp256k1-verify',
  'secp256r1-verify': 'native_secp256r1-verify',
  'nft-mint?': 'special_mint_asset',
  'ft-mint?': 'special_mint_token',
  'nft-transfer?': 'special_transfer_asset',
  'ft-transfer?': 'special_transfer_token',
  'nft-burn?': 'special_burn_asset',
  'ft-burn?': 'special_burn_token',
  'ft-get-balance': 'special_get_balance',
  'nft-get-owner?': 'special_get_owner',
  'stx-get-balance': 'special_stx_balance',
  'stx-account': 'stx_get_account',
  'from-consensus-buff?': 'from_consensus_buff',
  'replace-at?': 'replace_at',
}

/** The errors that carry a stack. Those that end in `(` also carry details, which are here in Quoin's words. */
const RUNTIME_ERRORS = `ArithmeticOverflow ArithmeticUnderflow DivisionByZero UnwrapFailure MaxStackDepthReached
  DefunctPoxContract PoxAlreadyLocked BlockTimeNotAvailable Arithmetic( SupplyOverflow( SupplyUnderflow(
  UnknownBlockHeaderHash( BadBlockHash( BadTokenName(`

const has = (list: string, word: string) => list.split(/\s+/).includes(word)

/** The built-ins that are open at a place in a program, outermost first. `evaluated` holds the starts of expressions that ran. */
function openBuiltIns(program: Program, { start, end }: Span, evaluated: ReadonlySet<number> | undefined): string[] {
  const open: string[] = []
  const note = (expression: Expression) => {
    const name = headOf(expression)
    if (!name || expression.start > start || expression.end < end || !evaluated?.has(expression.start)) return
    const special = has(SPECIAL, name)
    if (!isNative(name, program.version) || (!special && expression.start !== start)) return
    const derived = `${special ? 'special' : 'native'}_${name.replace(/[?!]/, '').replaceAll('-', '_')}`
    open.push(`_native_:${IDENTIFIERS[name] ?? derived}`)
  }
  for (const { form } of program.statements) if (form.start <= start && end <= form.end) walk(form, note)
  return open
}

/** Runs a failed execution again to find the node's stack at the halt, and the place where it arose. */
function unwind(chain: Chainstate, replay: (listener: Listener) => void): { stack: string[]; place: Span | undefined } {
  const frames: Frame[] = []
  const evaluated = new Map<Span['source'], Set<number>>()
  const stack: string[] = []
  let place: Span | undefined
  replay({
    enter: (frame) => frames.push(frame),
    step: ({ source, start }) => evaluated.set(source, (evaluated.get(source) ?? new Set<number>()).add(start)),
    exit({ failure, at }) {
      const frame = frames.pop()
      if (failure?.kind !== 'halt' || !frame?.address) return
      place ??= at
      const program = chain.program(frame.address)
      stack.unshift(...(program && at ? openBuiltIns(program, at, evaluated.get(at.source)) : []))
      if (frame.function !== '(deploy)') stack.unshift(`${frame.address}:${frame.function}`)
    },
  })
  return { stack, place }
}

/** The error for a halt: its message is Clarinet's, and its cause says in plain words what happened, and where. */
export function haltError(chain: Chainstate, halt: Halt, replay: (listener: Listener) => void): QuoinError {
  const { reason, message } = halt
  if (halt instanceof AnalysisHalt) return new QuoinError('SIMNET_ERROR', message, { reason })
  const { stack, place } = unwind(chain, replay)
  const detailed = `${reason}(${JSON.stringify(message)})`
  const error = has(RUNTIME_ERRORS, reason) ? reason : has(RUNTIME_ERRORS, `${reason}(`) ? detailed : undefined
  const frames = stack.map((identifier) => `FunctionIdentifier { identifier: "${identifier}" }`).join(', ')
  const where = place ? `\n${place.source.path}:${place.source.lineAt(place.start)}\n${codeFrame(place)}` : ''
  const cause = new QuoinError('CONTRACT_HALTED', `${reason}: ${message}${where}`, { reason })
  const text = error ? `Runtime(${error}, Some([${frames}]))` : `RuntimeCheck(${detailed})`
  return new QuoinError('SIMNET_ERROR', text, { reason }, { cause })
}

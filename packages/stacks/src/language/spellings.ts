import { closestName } from '@quoin/core/engine'
import { isDefineForm } from './declarations.js'
import { KEYWORDS, NATIVES } from './names.js'
import { Problem, type ProblemCode } from './problems.js'
import type { Atom } from './syntax.js'
import type { ClarityVersion } from './versions.js'

/** What to write in place of a name that a later version removed. */
const SUCCESSORS: Readonly<Record<string, string>> = {
  'block-height': 'Use `stacks-block-height`, or `tenure-height` for the old pace of about one block in ten minutes',
  'get-block-info?': 'Use `get-stacks-block-info?` or `get-tenure-info?`',
  'as-contract': 'Use `as-contract?` with a list of allowances, and `current-contract` for `(as-contract tx-sender)`',
  'at-block': 'Past state can no longer be read: keep the values that are needed in a map',
  'with-stacking': 'Use `with-staking`',
}

/** Spellings from drafts of the language, which old articles still show, and today's. */
const RENAMED: Readonly<Record<string, string>> = {
  define: 'define-private` or `define-constant',
  'eq?': 'is-eq',
  'is-ok?': 'is-ok',
  'is-none?': 'is-none',
  'isnull?': 'is-none',
  null: 'none',
  'expects!': 'unwrap!',
  'expects-err!': 'unwrap-err!',
  'fetch-entry': 'map-get?',
  'fetch-entry!': 'map-get?',
  'map-get': 'map-get?',
  'set-entry!': 'map-set',
  'map-set!': 'map-set',
  'insert-entry!': 'map-insert',
  'map-insert!': 'map-insert',
  'delete-entry!': 'map-delete',
  'map-delete!': 'map-delete',
  'fetch-var': 'var-get',
  'set-var!': 'var-set',
  'var-set!': 'var-set',
  'fetch-contract-entry': 'contract-call?',
  'contract-map-get?': 'contract-call?',
  'contract-call!': 'contract-call?',
  'ft-mint!': 'ft-mint?',
  'ft-transfer!': 'ft-transfer?',
  'nft-mint!': 'nft-mint?',
  'nft-transfer!': 'nft-transfer?',
  'nft-get-owner': 'nft-get-owner?',
  'stx-transfer!': 'stx-transfer?',
  'get-block-info': 'get-stacks-block-info?',
  'as-max-len': 'as-max-len?',
  'block-time': 'stacks-block-time',
  'to-consensus-buff': 'to-consensus-buff?',
  'from-consensus-buff': 'from-consensus-buff?',
}

const entry = (table: Readonly<Record<string, string>>, name: string) =>
  Object.hasOwn(table, name) ? table[name] : undefined

/** "Did you mean", where one of the candidates is close. */
export function suggestion(name: string, candidates: Iterable<string>): string | undefined {
  const closest = closestName(name, candidates)
  return closest === undefined || closest === name ? undefined : `Did you mean \`${closest}\`?`
}

/** Explains a function or variable that `version` does not know: removed, too new, renamed or misspelled. */
export function unknownName(
  atom: Atom,
  role: 'function' | 'variable',
  version: ClarityVersion,
  defined: Iterable<string>,
): Problem {
  const { name } = atom
  const [builtIns, others] = role === 'function' ? [NATIVES, KEYWORDS] : [KEYWORDS, NATIVES]
  const code: ProblemCode = role === 'function' ? 'unknown-function' : 'unknown-name'
  const lifetime = builtIns.get(name)
  if (lifetime) {
    const [first, last] = lifetime
    const here = `and this contract is Clarity ${version}`
    return version < first
      ? new Problem('unavailable', atom, `\`${name}\` needs Clarity ${first}, ${here}`)
      : new Problem(
          'unavailable',
          atom,
          `\`${name}\` was removed in Clarity ${last + 1}, ${here}`,
          entry(SUCCESSORS, name),
        )
  }
  if (isDefineForm(name)) return new Problem(code, atom, `\`${name}\` can only start a form at the top level`)
  if (others.has(name)) {
    const hint = role === 'function' ? 'Write it without parentheses' : `Call it: \`(${name} …)\``
    return new Problem(code, atom, `\`${name}\` is not a ${role}`, hint)
  }
  const today = entry(RENAMED, name)
  if (today) return new Problem(code, atom, `\`${name}\` is an outdated spelling`, `Use \`${today}\``)
  return new Problem(code, atom, `There is no ${role} \`${name}\``, suggestion(name, [...defined, ...builtIns.keys()]))
}

import type { Diagnostic } from '@quoin/core/engine'
import type { Program } from '../language/program.js'
import { clarityVersions, firstEpochOf } from '../language/versions.js'
import type { Unit } from './unit.js'

export type Rules = Pick<Unit, 'version' | 'epoch'>

/** The outcome of checking a contract by some rules. It has a program unless there are errors. */
export interface Verdict {
  readonly program?: Program
  readonly diagnostics: readonly Diagnostic[]
}

type Check = (rules: Rules) => Verdict

const MAX_NOTES = 5

/** Whether an error may go away in another version: a built-in that came or went. */
const isDated = ({ code }: Diagnostic) => code === 'unavailable' || code === 'name-in-use'

function olderVersionNote({ message, ...rest }: Diagnostic, version: number): Diagnostic {
  const cause = message.replace(/, and this contract is Clarity \d$/, '')
  return {
    ...rest,
    severity: 'warning',
    code: 'older-version',
    message: `${cause}, so this file is read as Clarity ${version}`,
  }
}

/** Source that is still to be deployed gets the newest version that takes it, and a warning if that is an old one. */
function newestThatPasses({ version: newest, epoch }: Unit, check: Check): Verdict {
  const first = check({ version: newest, epoch })
  const dated = first.diagnostics.filter(isDated)
  if (first.program || dated.length === 0) return first
  let closest = first
  for (const version of clarityVersions.filter((each) => each < newest).reverse()) {
    const older = check({ version, epoch })
    if (older.program) {
      const notes = dated.slice(0, MAX_NOTES).map((diagnostic) => olderVersionNote(diagnostic, version))
      return { program: older.program, diagnostics: [...notes, ...older.diagnostics] }
    }
    if (closest === first && !older.diagnostics.some(isDated)) closest = older
  }
  return closest
}

/** A contract that is already deployed gets the oldest rules that take it, which holds back none of its users. */
function oldestThatPasses(check: Check): Verdict {
  let closest: Verdict | undefined
  for (const version of clarityVersions) {
    const verdict = check({ version, epoch: firstEpochOf[version] })
    if (verdict.program) return verdict
    if (!closest || verdict.diagnostics.length < closest.diagnostics.length) closest = verdict
  }
  return closest ?? { diagnostics: [] }
}

/** Checks a contract by its stated rules, or by the best fit where no file states them. */
export function judge(unit: Unit, check: Check): Verdict {
  if (!unit.versionIsGuess) return check(unit)
  return unit.role === 'own' ? newestThatPasses(unit, check) : oldestThatPasses(check)
}

import { type Diagnostic, diagnose } from '@quoin/core/engine'
import { EPOCHS } from '@quoin/serialization/clarity/internal'
import { analyze } from '../language/analyze.js'
import type { Program } from '../language/program.js'
import { type Reference, referencedContracts } from '../language/references.js'
import { addressIn, isBoot, nameIn } from './ids.js'
import { judge, type Rules, type Verdict } from './rules.js'
import type { Unit } from './unit.js'

/** A contract without errors. Its version and epoch are those that it passed with. */
export interface CheckedUnit extends Unit {
  readonly program: Program
  /** The ids of the contracts that must be deployed before it. */
  readonly needs: readonly string[]
}

/** What there is to check. */
export interface Inputs {
  readonly units: readonly Unit[]
  /** Ids of contracts whose files have already been reported as unreadable. */
  readonly unreadable: readonly string[]
  /** Looks for a contract that is not among `units`. */
  find(id: string): Unit | undefined
}

/** A contract that waits for others. */
interface Pending {
  readonly unit: Unit
  readonly references: readonly Reference[]
  readonly needs: Set<string>
}

const byPlace = (a: Diagnostic, b: Diagnostic) => a.line - b.line || a.column - b.column

/**
 * Checks contracts in an order in which they can be deployed. Whether a literal such as `.pool` needs its contract
 * depends on types, so a check that meets a contract for the first time is run again after that contract's own.
 */
export class ProjectChecker {
  /** In deployment order. */
  readonly checked = new Map<string, CheckedUnit>()
  /** Other parties' contracts that are needed, and that no cache has. */
  readonly missing = new Set<string>()
  readonly #inputs: Inputs
  readonly #diagnostics: Diagnostic[]
  readonly #units: Map<string, Unit | undefined>
  readonly #deployers: ReadonlySet<string>
  readonly #failed: Set<string>
  readonly #pending = new Map<string, Pending>()

  constructor(inputs: Inputs, diagnostics: Diagnostic[]) {
    this.#inputs = inputs
    this.#diagnostics = diagnostics
    this.#units = new Map(inputs.units.map((unit) => [unit.id, unit]))
    this.#deployers = new Set(inputs.units.filter(({ role }) => role === 'own').map(({ id }) => addressIn(id)))
    this.#failed = new Set(inputs.unreadable)
  }

  /** Checks a contract, after those it needs. Chains of any length take no stack. */
  check(id: string): void {
    const path: Pending[] = []
    this.#enter(id, path)
    for (let current = path.at(-1); current; current = path.at(-1)) {
      const { needs, unit } = current
      if ([...needs].some((needed) => this.#enter(needed, path))) continue
      if (!this.#settle(current)) continue
      if (!this.checked.has(unit.id)) this.#failed.add(unit.id)
      this.#pending.delete(unit.id)
      path.pop()
    }
  }

  #unit(id: string): Unit | undefined {
    if (!this.#units.has(id)) this.#units.set(id, this.#inputs.find(id))
    return this.#units.get(id)
  }

  #isUnvisited(id: string): boolean {
    return !this.checked.has(id) && !this.#failed.has(id) && !this.#pending.has(id) && this.#unit(id) !== undefined
  }

  #enter(id: string, path: Pending[]): boolean {
    const unit = this.#isUnvisited(id) ? this.#unit(id) : undefined
    if (!unit) return false
    const references = referencedContracts(unit.source.text, id, unit.epoch)
    const required = references.filter((reference) => reference.required).map(({ contract }) => contract)
    const pending = { unit, references, needs: new Set(required.sort()) }
    this.#pending.set(id, pending)
    path.push(pending)
    return true
  }

  /** Gives a verdict on a contract, or returns false if it turned out to need one that has none yet. */
  #settle(pending: Pending): boolean {
    const { unit, needs } = pending
    // A contract that the project itself lacks is no blocker: the check reports it, with the rest.
    const isKnown = (id: string) => this.#failed.has(id) || this.#unit(id) || !this.#deployers.has(addressIn(id))
    const blockers = [...needs].filter((id) => !this.checked.has(id) && isKnown(id))
    if (blockers.length > 0) {
      for (const id of blockers) this.#reportBlocker(pending, id)
      return true
    }
    const known = needs.size
    const { program, diagnostics } = judge(unit, (rules) => this.#verdict(pending, rules))
    if (!program && needs.size > known) return false
    if (unit.role === 'own' || !program) this.#diagnostics.push(...diagnostics.toSorted(byPlace))
    if (program)
      this.checked.set(unit.id, { ...unit, version: program.version, epoch: program.epoch, program, needs: [...needs] })
    return true
  }

  #reportBlocker({ unit, references }: Pending, id: string): void {
    const { start = 0, end = 0 } = references.find(({ contract }) => contract === id) ?? {}
    const report = (code: string, message: string, hint?: string) =>
      this.#diagnostics.push(diagnose('error', code, message, { source: unit.source, start, end }, hint))
    if (this.#pending.has(id)) {
      const waiting = [...this.#pending.keys()]
      const cycle = [...waiting.slice(waiting.indexOf(id)), id].map(nameIn).join(' -> ')
      report('circular-contracts', `No order can deploy these contracts: ${cycle}`, 'Call one of them through a trait')
    } else if (!this.#failed.has(id)) {
      this.missing.add(id)
      const hint = `Fetch it from a node, or save its source in the cache as requirements/${id}.clar`
      report('missing-requirement', `The ${isBoot(id) ? 'boot ' : ''}contract ${id} is in no cache`, hint)
    }
  }

  #verdict({ unit, needs }: Pending, rules: Rules): Verdict {
    const { id, source } = unit
    const contracts = (other: string) => {
      if (other !== id) needs.add(other)
      return this.checked.get(other)?.program
    }
    // A contract cannot be deployed in an earlier epoch than one it needs. Boot contracts are there in any.
    const epochs = [...needs].flatMap((other) => (isBoot(other) ? [] : (this.checked.get(other)?.epoch ?? [])))
    const epoch = EPOCHS.findLast((each) => each === rules.epoch || epochs.includes(each)) ?? rules.epoch
    const analysis = analyze({ id, source, version: rules.version, epoch, contracts, eitherParser: true })
    if (!analysis.ok) return { diagnostics: analysis.diagnostics }
    const diagnostics = analysis.findings()
    return diagnostics.some(({ severity }) => severity === 'error')
      ? { diagnostics }
      : { program: analysis.program, diagnostics }
  }
}

import { MAX_NESTING } from '../limits.js'
import { abandon, didYouMean, type Report, reject } from '../report.js'
import type { Parent, UnitSyntax } from '../syntax/tree.js'
import { spellFields } from './spelling.js'

const RULE = 'invalid-inheritance'

/** Who inherits from whom. */
export class Ancestry {
  readonly #units: ReadonlyMap<string, UnitSyntax>
  readonly #report: Report
  /** `undefined` for a unit whose parents were rejected. */
  readonly #known = new Map<UnitSyntax, readonly UnitSyntax[] | undefined>()
  readonly #open = new Set<UnitSyntax>()

  constructor(units: ReadonlyMap<string, UnitSyntax>, report: Report) {
    this.#units = units
    this.#report = report
  }

  /** Each parent followed by its own ancestors, without repeats. Members are inherited in this order. */
  of(unit: UnitSyntax): readonly UnitSyntax[] {
    if (this.#open.has(unit)) reject(RULE, `\`${unit.name.text}\` inherits from itself`, unit)
    if (!this.#known.has(unit)) {
      this.#open.add(unit)
      const ancestors = this.#report.guard(() => this.#trace(unit))
      this.#open.delete(unit)
      this.#known.set(unit, ancestors)
    }
    return this.#known.get(unit) ?? abandon()
  }

  #trace(unit: UnitSyntax): UnitSyntax[] {
    const ancestors = new Set<UnitSyntax>()
    const refuse = () => reject('limit', `A contract may have at most ${MAX_NESTING} ancestors`, unit.name)
    if (this.#open.size > MAX_NESTING) refuse()
    for (const written of unit.parents) {
      const parent = this.#parent(unit, written)
      ancestors.add(parent)
      for (const ancestor of this.of(parent)) ancestors.add(ancestor)
    }
    return ancestors.size > MAX_NESTING ? refuse() : [...ancestors]
  }

  #parent(unit: UnitSyntax, { name, fields }: Parent): UnitSyntax {
    const parent = this.#units.get(name.text)
    if (!parent) {
      const hint = didYouMean(name.text, () => this.#units.keys())
      reject('unknown-type', `There is no contract or interface \`${name.text}\``, name, hint)
    }
    if (parent.kind === 'script') reject(RULE, `\`${unit.name.text}\` cannot inherit from a script`, parent)
    if (!fields) return parent
    if (parent.kind === 'interface') {
      const hint = `Write \`implements ${name.text}\`, without parentheses`
      reject(RULE, `\`${unit.name.text}\` extends the interface \`${name.text}\``, parent, hint)
    }
    const handed = fields.map(
      (field) =>
        unit.fields.find((own) => own.name.text === field.text) ??
        reject('unknown-name', `\`${unit.name.text}\` has no field \`${field.text}\``, field),
    )
    const [wanted, given] = [spellFields(parent.fields), spellFields(handed)]
    if (wanted !== given) reject(RULE, `\`${name.text}\` takes ${wanted}, not ${given}`, handed[0] ?? unit.name)
    return parent
  }
}

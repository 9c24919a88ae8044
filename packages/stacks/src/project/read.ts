import { checkOptionNames } from '@quoin/core/adapter'
import { type Diagnostic, diagnose, type Files, type LedgerOptions } from '@quoin/core/engine'
import { invalidOption } from '../client/options.js'
import { isClarityVersion } from '../language/versions.js'
import type { ProjectAccount } from './accounts.js'
import { cachedContract } from './cache.js'
import { type CheckedUnit, ProjectChecker } from './check.js'
import { type LooseRules, readLayout } from './layout.js'
import { epochChoices, epochOf } from './manifest.js'
import { type PlanStep, readPlanSteps } from './plan.js'
import type { Unit } from './unit.js'

/** `options` are `clarityVersion` and `epoch`, for files that no manifest lists. */
export type LoadOptions = Pick<LedgerOptions, 'cache' | 'options'>

/** A project's `settings`. */
export type ProjectSettings = {
  readonly accounts: readonly ProjectAccount[]
  /** The project's own cache folder, which is searched before the user's. */
  readonly cache: string
  readonly steps: readonly PlanStep[]
}

/** A project that is read and checked, before any ABI is derived. */
export interface ClarityProject {
  readonly root: string
  /** In deployment order, earlier epochs first. Boot contracts that are needed come before their users. */
  readonly units: readonly CheckedUnit[]
  /** Paths of interface files. */
  readonly interfaces: readonly string[]
  readonly settings: ProjectSettings
  readonly missing: readonly string[]
  readonly diagnostics: readonly Diagnostic[]
}

function looseRules(options: LoadOptions['options'] = {}): LooseRules {
  checkOptionNames(options, ['clarityVersion', 'epoch'], 'A Clarity project')
  const version = options.clarityVersion
  const epoch = epochOf(options.epoch)
  if (version !== undefined && !isClarityVersion(version)) throw invalidOption('clarityVersion', 'expected 1 to 6')
  if (options.epoch !== undefined && epoch === undefined) throw invalidOption('epoch', `expected ${epochChoices()}`)
  return { version, epoch }
}

/** Clarinet's order, apart from dependencies: by epoch, requirements first, then by id. */
function byTurn(a: Unit, b: Unit): number {
  return a.epoch - b.epoch || Number(a.role === 'own') - Number(b.role === 'own') || (a.id < b.id ? -1 : 1)
}

/** Reads and checks a folder, a Clarinet.toml or some files. What is wrong with them is in `diagnostics`. */
export function readProject(
  files: Files,
  paths: readonly string[],
  { cache, options }: LoadOptions = {},
): ClarityProject {
  const diagnostics: Diagnostic[] = []
  const layout = readLayout(files, paths, looseRules(options), diagnostics)
  const { root, manifest, interfaces, accounts } = layout
  const caches = cache === undefined ? [layout.cache] : [layout.cache, cache]
  const find = (id: string) => layout.sibling?.(id) ?? cachedContract(files, caches, id)
  const required = layout.requirements.flatMap((id) => find(id) ?? [])
  const checker = new ProjectChecker(
    { units: [...required, ...layout.units], unreadable: layout.unreadable, find },
    diagnostics,
  )
  const wanted = layout.units.filter(({ id }) => layout.wanted.includes(id))
  for (const { id } of [...required, ...wanted].sort(byTurn)) checker.check(id)

  const { missing } = checker
  for (const id of layout.requirements) {
    if (missing.has(id) || required.some((unit) => unit.id === id)) continue
    missing.add(id)
    diagnostics.push(
      diagnose('warning', 'missing-requirement', `The requirement ${id} is in no cache`, manifest ?? root),
    )
  }
  const steps = manifest === undefined ? [] : readPlanSteps(files, root, diagnostics)
  const turn = ({ role, epoch }: Unit) => (role === 'boot' ? 0 : epoch)
  const units = [...checker.checked.values()].sort((a, b) => turn(a) - turn(b))
  return {
    root,
    units,
    interfaces,
    settings: { accounts, cache: layout.cache, steps },
    missing: [...missing],
    diagnostics,
  }
}

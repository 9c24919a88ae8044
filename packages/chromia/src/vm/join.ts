import type { EntityType } from '../language/types.js'
import type { Frame, Run } from './context.js'
import { compare, type Value } from './values.js'

/** Puts each matching combination of rows in the variables' slots and calls `visit`, until that returns false. */
export type Rows = (frame: Frame, visit: () => boolean) => void

/** `attribute == key`, where the attribute (negative for the rowid) belongs to the variable in `slot`. */
export interface Lookup {
  readonly slot: number
  readonly position: number
  readonly key: Run
  /** The variables that `key` reads. */
  readonly needs: readonly number[]
}

export interface Condition {
  readonly test: Run
  readonly uses: readonly number[]
  readonly lookups: readonly Lookup[]
}

export interface Relation {
  readonly type: EntityType
  readonly slot: number
  readonly outer: boolean
  readonly conditions: readonly Condition[]
}

/** How to find a relation's candidates. A higher score promises fewer. */
interface Access {
  readonly score: number
  readonly lookups: readonly Lookup[]
}

/** By rowid, else by a whole key, else by the longest start of a key or index, else by a reference, else by a scan. */
function accessOf({ type, slot }: Relation, conditions: readonly Condition[], bound: readonly number[]): Access {
  const usable = conditions
    .flatMap(({ lookups }) => lookups)
    .filter((lookup) => lookup.slot === slot && lookup.needs.every((need) => bound.includes(need)))
  const byRowid = usable.find(({ position }) => position < 0)
  if (byRowid) return { score: Number.POSITIVE_INFINITY, lookups: [byRowid] }
  const references = type
    .attributes()
    .flatMap((attribute, position) => (attribute.type.kind === 'entity' ? [[position]] : []))
  let best: Access = { score: 0, lookups: [] }
  for (const positions of [...type.keys(), ...type.indexes(), ...references]) {
    const lookups: Lookup[] = []
    for (const position of positions) {
      const lookup = usable.find((candidate) => candidate.position === position)
      if (!lookup) break
      lookups.push(lookup)
    }
    const unique = lookups.length === positions.length && type.keys().includes(positions)
    const score = unique ? Number.MAX_SAFE_INTEGER : lookups.length
    if (score > best.score) best = { score, lookups }
  }
  return best
}

function candidates(frame: Frame, type: EntityType, lookups: readonly Lookup[]): readonly Value[] {
  const table = frame.context.environment.database.table(type)
  const [first] = lookups
  if (!first) return table.rowids()
  const values = lookups.map(({ key }) => key(frame))
  if (first.position >= 0)
    return table.find(
      lookups.map(({ position }) => position),
      values,
    )
  return values.filter((rowid) => typeof rowid === 'bigint' && table.has(rowid))
}

interface Level extends Access {
  readonly relation: Relation
  /** The conditions that can be tested once this relation has its row. */
  readonly ready: readonly Condition[]
}

function levelsOf(relations: readonly Relation[], conditions: readonly Condition[]): Level[] {
  const fixedOrder = relations.some(({ outer }) => outer)
  const bound: number[] = []
  const levels: Level[] = []
  let [rest, waiting] = [relations, conditions]
  while (rest.length > 0) {
    const options = (fixedOrder ? rest.slice(0, 1) : rest).map((relation) => ({
      relation,
      ...accessOf(relation, relation.outer ? relation.conditions : waiting, bound),
    }))
    const best = options.reduce((left, right) => (right.score > left.score ? right : left))
    bound.push(best.relation.slot)
    const ready = waiting.filter(({ uses }) => uses.every((slot) => bound.includes(slot)))
    // What the lookup has answered need not be tested again, unless an outer join can add a row of nulls.
    const answered = ({ lookups }: Condition) =>
      !best.relation.outer && lookups.some((lookup) => best.lookups.includes(lookup))
    levels.push({ ...best, ready: ready.filter((condition) => !answered(condition)) })
    rest = rest.filter((relation) => relation !== best.relation)
    waiting = waiting.filter((condition) => !ready.includes(condition))
  }
  return levels
}

function walk(frame: Frame, levels: readonly Level[], depth: number, visit: () => boolean): boolean {
  const level = levels[depth]
  if (!level) return visit()
  const { relation, lookups, ready } = level
  const holds = (conditions: readonly Condition[]) => conditions.every(({ test }) => test(frame))
  const descend = () => !holds(ready) || walk(frame, levels, depth + 1, visit)
  let matched = false
  for (const rowid of candidates(frame, relation.type, lookups)) {
    frame.context.charge(1)
    frame.slots[relation.slot] = rowid
    if (relation.outer && !holds(relation.conditions)) continue
    matched = true
    if (!descend()) return false
  }
  if (matched || !relation.outer) return true
  frame.slots[relation.slot] = null
  return descend()
}

/** Nested loops that use keys and indexes. Rows come in the order of their rowids, as they do from a node. */
export function planJoin(relations: readonly Relation[], where: readonly Condition[]): Rows {
  const conditions = [...relations.flatMap((relation) => (relation.outer ? [] : relation.conditions)), ...where]
  const constant = conditions.filter(({ uses }) => uses.length === 0)
  const levels = levelsOf(
    relations,
    conditions.filter(({ uses }) => uses.length > 0),
  )
  const reordered = levels.some(({ relation }, index) => relation !== relations[index])
  const parameters = conditions.flatMap(({ lookups }) => lookups).filter(({ needs }) => needs.length === 0)
  return (frame, visit) => {
    if (!constant.every(({ test }) => test(frame))) return
    // A node evaluates these before it asks the database, so they fail even when there are no rows.
    for (const { key } of parameters) key(frame)
    if (!reordered) return void walk(frame, levels, 0, visit)
    const found: Value[][] = []
    walk(frame, levels, 0, () => found.push(relations.map(({ slot }) => frame.slots[slot])) > 0)
    for (const rowids of found.sort(compare)) {
      for (const [index, { slot }] of relations.entries()) frame.slots[slot] = rowids[index]
      if (!visit()) return
    }
  }
}

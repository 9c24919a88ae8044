// The database of one of the reference's tests. It outlasts the programs that the test compiles.
import { hex } from '@scure/base'
import type { EntityType, Type } from '../../packages/chromia/src/language/types.js'
import type { Environment } from '../../packages/chromia/src/vm/context.js'
import { compactJson, storedJson } from '../../packages/chromia/src/vm/library/json.js'
import { parseDecimal } from '../../packages/chromia/src/vm/numbers.js'
import { toText } from '../../packages/chromia/src/vm/text.js'
import type { Value } from '../../packages/chromia/src/vm/values.js'
import { Unread } from './kotlin/tokens.js'

export interface Insert {
  readonly table: string
  readonly columns: string
  /** The rowid and then the columns, in SQL. */
  readonly values: string
}

/** An SQL literal as a value. */
function literalValue({ kind }: Type, literal: string): Value {
  const text = literal.replace(/^E?'|'$/g, '').replaceAll("''", "'")
  if (kind === 'text') return text
  if (kind === 'json') return storedJson(compactJson(text))
  if (kind === 'boolean') return /^t/i.test(text)
  if (kind === 'byte_array') return hex.decode(text.replace(/^\\+x/, ''))
  if (kind === 'decimal') return parseDecimal(text)
  if (/^-?\d+$/.test(text)) return BigInt(text)
  throw new Unread('an SQL expression')
}

function insert({ app, database }: Environment, { table, columns, values }: Insert): void {
  const type = app.entities.find(({ mount }) => `c0.${mount}` === table)
  if (!type) throw new Unread("a table that is no entity's")
  const [rowid = '', ...literals] = values.replace(/json\(('[^']*')\)/g, '$1').match(/E?'(?:[^']|'')*'|[^\s,]+/g) ?? []
  const names = columns.split(',')
  const row = type.attributes().map(({ name, type: own }) => literalValue(own, literals[names.indexOf(name)] ?? ''))
  database.table(type).put(BigInt(rowid), row)
}

function rowsOf({ database }: Environment, type: EntityType): [bigint, Value[]][] {
  const table = database.table(type)
  return table.rowids().map((rowid) => [rowid, table.row(rowid)])
}

export class Tables {
  /** By mount name. */
  #rows = new Map<string, [bigint, Value[]][]>()
  #inserted: readonly Insert[] = []
  lastRowid = 0n

  /** Fills a new program's tables. When a test changes its inserts, the tables start again from those. */
  load(environment: Environment, inserts: readonly Insert[]): void {
    const { app, database } = environment
    if (inserts !== this.#inserted && this.#inserted.length > 0) this.#rows.clear()
    for (const type of app.entities)
      for (const [rowid, row] of this.#rows.get(type.mount) ?? []) database.table(type).put(rowid, row)
    if (inserts !== this.#inserted) for (const each of inserts) insert(environment, each)
    database.lastRowid.set(this.lastRowid)
    this.#inserted = inserts
    this.keep(environment)
  }

  keep(environment: Environment): void {
    for (const type of environment.app.entities) this.#rows.set(type.mount, rowsOf(environment, type))
    this.lastRowid = environment.database.lastRowid.get()
  }
}

/** Each row as `name(rowid,value,…)`: those of the entities, and then those of the objects. */
export function dump(environment: Environment): string[] {
  const cell = (type: Type, value: Value) => (/^(entity|enum)$/.test(type.kind) ? String(value) : toText(type, value))
  return ['entity', 'object']
    .flatMap((kind) => environment.app.entities.filter((type) => type.kind === kind))
    .flatMap((type) =>
      rowsOf(environment, type).map(([rowid, row]) => {
        const cells = type.attributes().map((attribute, position) => cell(attribute.type, row[position]))
        return `${type.name.replace(/.*:/, '')}(${[rowid, ...cells].join()})`
      }),
    )
}

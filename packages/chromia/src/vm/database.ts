import { Cell, type Journal } from '@quoin/core/engine'
import type { EntityType } from '../language/types.js'
import type { Context } from './context.js'
import { checkBounds } from './invoke.js'
import { storedJson } from './library/json.js'
import { type Row, RowTable } from './rows.js'
import { toText } from './text.js'
import { fail } from './values.js'

/** An app's tables, with the constraints that PostgreSQL enforces on a node. */
export class Database {
  readonly journal: Journal
  readonly #entities: readonly EntityType[]
  readonly #tables = new Map<EntityType, RowTable>()
  /** All entities draw their rowids from one sequence. */
  readonly lastRowid: Cell<bigint>

  constructor(entities: readonly EntityType[], journal: Journal) {
    this.journal = journal
    this.#entities = entities
    this.lastRowid = new Cell(journal, 0n)
  }

  table(type: EntityType): RowTable {
    const known = this.#tables.get(type)
    if (known) return known
    const table = new RowTable(type.name, type.attributes().length, this.journal)
    this.#tables.set(type, table)
    return table
  }

  create(context: Context, type: EntityType, row: Row): bigint {
    const rowid = this.lastRowid.get() + 1n
    this.update(context, type, rowid, row)
    this.lastRowid.set(rowid)
    return rowid
  }

  update(context: Context, type: EntityType, rowid: bigint, row: Row): void {
    requireWritable(context)
    const attributes = type.attributes()
    const table = this.table(type)
    for (const [position, attribute] of attributes.entries()) {
      const value = checkBounds(attribute, row[position])
      if (typeof value === 'string' && value.includes('\0'))
        fail(`${type.name}.${attribute.name}: a table cannot hold the character \\u0000`)
      if (attribute.type.kind === 'entity' && typeof value === 'bigint' && !this.table(attribute.type).has(value)) {
        fail(
          `insert or update on ${type.name} violates foreign key constraint: there is no ${attribute.type.name}[${value}]`,
        )
      }
    }
    for (const key of type.keys()) {
      const values = key.map((position) => row[position])
      if (table.find(key, values).every((other) => other === rowid)) continue
      const shown = attributes.flatMap(({ name, type: part }, position) =>
        key.includes(position) ? `${name} = ${toText(part, row[position])}` : [],
      )
      fail(`duplicate key value violates unique constraint of ${type.name}: ${shown.join(', ')}`)
    }
    table.put(
      rowid,
      row.map((value, position) => (attributes[position]?.type.kind === 'json' ? storedJson(String(value)) : value)),
    )
  }

  delete(context: Context, type: EntityType, rowids: readonly bigint[]): void {
    requireWritable(context)
    for (const rowid of rowids) this.table(type).put(rowid, undefined)
    for (const other of this.#entities) {
      for (const [position, attribute] of other.attributes().entries()) {
        const used =
          attribute.type === type
            ? rowids.find((rowid) => this.table(other).find([position], [rowid]).length > 0)
            : undefined
        if (used !== undefined)
          fail(
            `delete of ${type.name}[${used}] violates foreign key constraint: ${other.name}.${attribute.name} refers to it`,
          )
      }
    }
  }
}

function requireWritable(context: Context): void {
  if (!context.writable) fail('Database modifications are not allowed in this context')
}

import { EventLog, type Journal, Table } from '@quoin/core/engine'
import { firstIndex } from './sorted-list.js'

/** A list for each contract, which the node counts and serves in pages: one for each block that added to it. */
export class PagedLog<Item extends { readonly page: number }> {
  readonly #items: EventLog<Item>
  readonly #lastPages: Table<string, { readonly page: number; readonly block: string }>

  constructor(journal: Journal) {
    this.#items = new EventLog(journal)
    this.#lastPages = new Table(journal)
  }

  /** The number of a block's page, which this starts if it is new. */
  pageFor(contractId: string, block: string): number {
    const last = this.#lastPages.get(contractId)
    if (last?.block === block) return last.page
    const page = this.pageCount(contractId)
    this.#lastPages.set(contractId, { page, block })
    return page
  }

  append(contractId: string, item: Item): void {
    this.#items.append(contractId, item)
  }

  pageCount(contractId: string): number {
    return (this.#lastPages.get(contractId)?.page ?? -1) + 1
  }

  /** A live view, oldest first. */
  of(contractId: string): readonly Item[] {
    return this.#items.of(contractId)
  }

  /** The items of the pages from `start` up to, and without, `end`. */
  pages(contractId: string, start: number, end: number): Item[] {
    const items = this.of(contractId)
    const indexOf = (page: number): number => firstIndex(items.length, (index) => (items[index]?.page ?? page) >= page)
    return items.slice(indexOf(start), indexOf(end))
  }
}

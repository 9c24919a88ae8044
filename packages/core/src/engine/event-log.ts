import type { Journal } from './journal.js'
import { Log, Table } from './stores.js'

/** The confirmed events of each contract, oldest first. */
export class EventLog<Event extends object> {
  readonly #journal: Journal
  readonly #byContract: Table<string, Log<Event>>

  constructor(journal: Journal) {
    this.#journal = journal
    this.#byContract = new Table(journal)
  }

  append(address: string, event: Event): void {
    let log = this.#byContract.get(address)
    if (!log) {
      log = new Log(this.#journal)
      this.#byContract.set(address, log)
    }
    log.push(event)
  }

  of(address: string): readonly Event[] {
    return this.#byContract.get(address)?.items ?? []
  }
}

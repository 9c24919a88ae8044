import type { Movement } from '../client/movement.js'
import type { Journal } from './journal.js'

export interface Checkpoint {
  readonly state: number
  readonly movements: number
  readonly events: number
}

/**
 * What one execution has done so far: state changes, asset movements and events, which roll back together.
 * A chain may extend `Movement` with its own form of an id.
 */
export class Effects<Event, Moved extends Movement = Movement> {
  readonly journal: Journal
  readonly movements: Moved[] = []
  readonly events: Event[] = []

  constructor(journal: Journal) {
    this.journal = journal
  }

  checkpoint(): Checkpoint {
    return { state: this.journal.checkpoint(), movements: this.movements.length, events: this.events.length }
  }

  rollback(checkpoint: Checkpoint): void {
    this.journal.rollback(checkpoint.state)
    this.movements.length = checkpoint.movements
    this.events.length = checkpoint.events
  }

  /** What a guard checks. */
  movedSince(checkpoint: Checkpoint): Moved[] {
    return this.movements.slice(checkpoint.movements)
  }
}

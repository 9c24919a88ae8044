/** One write, held as the value that the store does not have now. Swapping undoes it; swapping again redoes it. */
export interface Change {
  swap(): void
}

/**
 * A state of the whole store. Each version points towards the current one with the changes between them, so a version
 * stays valid for as long as someone holds it, and history that nobody holds is collected.
 */
export class Version {
  /** @internal */ changes: Change[] | undefined = undefined
  /** @internal */ toward: Version | undefined = undefined
}

function undo(changes: readonly Change[], downTo = 0): void {
  for (let index = changes.length - 1; index >= downTo; index--) changes[index]?.swap()
}

/** The undo log under all of a devnet's state. Stored values must be immutable. */
export class Journal {
  #base = new Version()
  #log: Change[] = []

  record(change: Change): void {
    this.#log.push(change)
  }

  /** A mark to roll back to, valid until the next `snapshot` or `restore`. Keeping the changes takes no call. */
  checkpoint(): number {
    return this.#log.length
  }

  rollback(checkpoint: number): void {
    undo(this.#log, checkpoint)
    this.#log.length = checkpoint
  }

  /** The current state, in O(1). Take it between transactions. */
  snapshot(): Version {
    if (this.#log.length === 0) return this.#base
    const version = new Version()
    this.#base.changes = this.#log
    this.#base.toward = version
    this.#log = []
    this.#base = version
    return version
  }

  /** Moves to any version, earlier, later or on another branch, at the cost of the changes in between. */
  restore(version: Version): void {
    const path: Version[] = []
    let end = version
    for (; end.toward; end = end.toward) path.push(end)
    if (end !== this.#base) throw new RangeError('The version belongs to another journal')
    this.rollback(0)
    for (const step of path.reverse()) {
      const changes = step.changes ?? []
      undo(changes)
      this.#base.changes = changes.reverse()
      this.#base.toward = step
      step.changes = step.toward = undefined
      this.#base = step
    }
  }

  /** Runs `action` on another version and comes back, keeping none of its writes. Open checkpoints stay valid. */
  visit<T>(version: Version, action: () => T): T {
    const base = this.#base
    const log = this.#log
    undo(log)
    this.#log = []
    try {
      this.restore(version)
      return action()
    } finally {
      this.restore(base)
      for (const change of log) change.swap()
      this.#log = log
    }
  }
}

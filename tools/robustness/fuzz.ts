import { mutant } from './mutate.js'
import { refusalOf } from './reading.js'
import type { Target } from './targets.js'

interface Tally {
  taken: number
  refused: number
  faults: number
}

interface Watcher {
  goOn?(index: number): boolean
  /** Hears of the first input of each kind of fault. */
  onFault(report: string): void
}

/** Gives a target its first `count` mutants, or those before `goOn` declines one. */
export async function fuzz(
  { format, read }: Target,
  seeds: readonly Uint8Array[],
  count: number,
  { goOn = () => true, onFault }: Watcher,
): Promise<Tally> {
  const tally: Tally = { taken: 0, refused: 0, faults: 0 }
  const places = new Set<string>()
  for (let index = 0; index < count && goOn(index); index++) {
    const input = mutant(format, seeds, index)
    try {
      tally[(await refusalOf(() => read(input))) === undefined ? 'taken' : 'refused']++
    } catch (thrown) {
      const lines = String(thrown instanceof Error ? thrown.stack : thrown).split('\n')
      const place = lines
        .filter((line) => line.startsWith('    at '))
        .slice(0, 2)
        .join()
      if (!places.has(place)) onFault(`input ${index}: ${lines.slice(0, 5).join('\n')}`)
      tally.faults++
      places.add(place)
    }
  }
  return tally
}

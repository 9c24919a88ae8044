import { QuoinError } from '@quoin/core'
import { checkOptionNames } from '@quoin/core/adapter'

const UNITS = {
  weeks: 604_800_000,
  days: 86_400_000,
  hours: 3_600_000,
  minutes: 60_000,
  seconds: 1000,
  milliseconds: 1,
}

export type Duration = { readonly [Unit in keyof typeof UNITS]?: number }

export function toMilliseconds(duration: Duration): number {
  checkOptionNames(duration, Object.keys(UNITS), 'advanceTime')
  const parts = Object.entries(UNITS).map(([unit, size]) => (Reflect.get(Object(duration), unit) ?? 0) * size)
  const total = Math.round(parts.reduce((sum, part) => sum + part))
  if (total > 0 && Number.isSafeInteger(total)) return total
  throw new QuoinError('INVALID_ARGUMENT', 'advanceTime takes a time ahead, such as { days: 1 }', { path: 'duration' })
}

import type { ClarityType } from '@quoin/serialization/clarity/internal'

/** How many steps the chain is charged for reading a type from source: one for each type in it. */
export function parseSteps(type: ClarityType): number {
  switch (type.kind) {
    case 'list':
    case 'optional':
      return 1 + parseSteps(type.item)
    case 'response':
      return 1 + parseSteps(type.ok) + parseSteps(type.err)
    case 'tuple':
      return type.fields.reduce((steps, field) => steps + parseSteps(field), 1)
    default:
      return 1
  }
}

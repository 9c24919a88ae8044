import { formatValue } from '@quoin/core/adapter'
import { toHex } from '@quoin/serialization'
import type { ClarityValue } from '@quoin/serialization/clarity/internal'
import { isClarityValue } from '../client/allow.js'
import type { Allowance } from '../client/chain-types.js'

/** Past this many characters nobody pastes a hint, and `details.allow` has it all. */
const MAX_LENGTH = 20_000

function valueSource(value: ClarityValue): string {
  switch (value.kind) {
    case 'none':
      return 'Cl.none()'
    case 'some':
    case 'ok':
    case 'err':
      return `Cl.${value.kind}(${valueSource(value.value)})`
    case 'buffer':
      return `Cl.buffer("0x${toHex(value.value)}")`
    case 'list':
      return `Cl.list([${value.value.map(valueSource).join(', ')}])`
    case 'tuple': {
      const fields = value.value.map((field, index) => `"${value.type.names[index]}": ${valueSource(field)}`)
      return `Cl.tuple({ ${fields.join(', ')} })`
    }
    default:
      return `Cl.${value.kind === 'callable' ? 'principal' : value.kind}(${formatValue(value.value, MAX_LENGTH)})`
  }
}

function allowanceSource(allowance: Allowance): string {
  const fields = Object.entries(allowance).map(
    ([key, value]: [string, unknown]) => `${key}: ${isClarityValue(value) ? valueSource(value) : formatValue(value)}`,
  )
  return `{ ${fields.join(', ')} }`
}

/** Allowances as code that can be pasted into a write's options. */
export function allowSource(allow: readonly Allowance[]): string {
  const source = `[${allow.map(allowanceSource).join(', ')}]`
  return source.length > MAX_LENGTH ? `${source.slice(0, MAX_LENGTH)}…` : source
}

import { admits, type ClarityType, type ClarityValue, formatType } from '@quoin/serialization/clarity/internal'
import { shortfall } from '../language/checker/traits.js'
import { traitOfKey } from '../language/trait-aliases.js'
import { show } from '../vm/halts.js'
import type { Chainstate } from './chainstate.js'

function traitMisfit(chain: Chainstate, traitKey: string, contract: string): string | undefined {
  const functions = chain.program(contract)?.functions
  if (!functions) return `there is no contract ${contract}`
  const { contract: definer, name } = traitOfKey(traitKey)
  for (const [member, wanted] of chain.program(definer)?.traits.get(name) ?? []) {
    const reason = shortfall(member, wanted, functions.get(member))
    if (reason) return `${contract} does not implement ${name}: ${reason}`
  }
  return undefined
}

/** The parts of a value with the types that they must have, or `undefined` where the shapes differ. */
function partsOf(type: ClarityType, value: ClarityValue): (readonly [ClarityType, ClarityValue])[] | undefined {
  if (type.kind === 'optional' && value.kind === 'some') return [[type.item, value.value]]
  if (type.kind === 'response' && (value.kind === 'ok' || value.kind === 'err'))
    return [[type[value.kind], value.value]]
  if (type.kind === 'list' && value.kind === 'list' && value.value.length <= type.length) {
    return value.value.map((item) => [type.item, item])
  }
  if (type.kind !== 'tuple' || value.kind !== 'tuple' || value.type.names.join() !== type.names.join()) return undefined
  return value.value.map((field, index) => [type.fields[index] ?? field.type, field])
}

/** Why a mempool refuses a value as an argument, if it does. A contract stands for any trait whose functions it has. */
export function misfit(chain: Chainstate, type: ClarityType, value: ClarityValue): string | undefined {
  if (type.kind === 'trait' && value.kind === 'principal') return traitMisfit(chain, type.id, value.value)
  if (admits(type, value, chain.epoch)) return undefined
  const parts = partsOf(type, value)
  if (!parts) return `expected ${formatType(type)}, found ${show(value)}`
  for (const [expected, part] of parts) {
    const reason = misfit(chain, expected, part)
    if (reason) return reason
  }
  return undefined
}

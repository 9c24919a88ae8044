import type { AbiType, RawReceipt } from '@quoin/core/adapter'
import { toRecord } from '@quoin/core/adapter'
import type { ProjectContract } from '@quoin/core/engine'
import { chain } from '@quoin/phantasma/engine'
import { QuoinError } from '@quoin/serialization'
import { contractAddress, vmNumber } from '@quoin/serialization/phantasma/internal'

const NUMBERS = [3n, 1n, 0n, 7n, -2n, 12n, 5n]
const STRINGS = ['SOUL', 'a', 'KCAL']
const ROUNDS = 6

/** A value of a type, another for each `turn`. */
function sample(type: AbiType, turn: number, addresses: readonly string[]): unknown {
  switch (type.kind) {
    case 'int':
      return type.bits > 32 ? NUMBERS[turn % NUMBERS.length] : turn % 3
    case 'string':
      return STRINGS[turn % STRINGS.length]
    case 'address':
      return addresses[turn % addresses.length]
    case 'bytes':
      return new Uint8Array(type.length ?? 2).fill(turn)
    case 'any':
      return vmNumber(turn)
    case 'list':
      return [0, 1].map((more) => sample(type.item, turn + more, addresses))
    case 'struct':
      return toRecord(
        type.fields,
        type.fields.map((field, index) => sample(field.type, turn + index, addresses)),
      )
    default:
      return turn % 2 === 0
  }
}

function orCode(read: () => unknown): unknown {
  try {
    return read()
  } catch (error) {
    if (error instanceof QuoinError) return error.code
    throw error
  }
}

/** All that a user sees of a transaction, apart from its cost. */
export interface Outcome {
  readonly step: string
  readonly failure: unknown
  readonly seen: unknown
}

/** Deploys contracts on a new devnet, and calls each public method several times. */
export async function exercise(contracts: readonly ProjectContract[]): Promise<Outcome[]> {
  const ledger = await chain.createLedger()
  const [owner, other] = [ledger.account('owner'), ledger.account('other')]
  const outcomes: Outcome[] = []
  for (const { abi, code = null } of contracts) {
    const address = contractAddress(abi.name)
    const keep = (step: string, receipt: RawReceipt): void => {
      ledger.mine(1)
      const { failure, movements, events } = receipt
      const globals = ledger.hasContract(address) ? abi.state.filter(({ key }) => !key) : []
      outcomes.push({
        step,
        failure: failure?.kind === 'revert' ? failure.error : failure?.kind === 'halt' ? failure.reason : undefined,
        seen: {
          value: orCode(() => receipt.value),
          movements,
          events: events.map(({ payload }) => payload),
          globals: globals.map((state) => orCode(() => ledger.readState({ abi, address, state }, {}))),
        },
      })
    }
    keep(`deploy ${abi.name}`, ledger.transact(owner, { kind: 'deploy', artifact: { abi, code }, fields: [] }, {}))
    for (let round = 0; round < ROUNDS && ledger.hasContract(address); round++) {
      for (const fn of abi.functions.filter(({ access }) => access !== 'private')) {
        const args = fn.inputs.map(({ type }, index) => sample(type, round * (index + 1), [owner, owner, other]))
        keep(`${fn.name}(${args})`, ledger.transact(owner, { kind: 'call', call: { abi, address, fn, args } }, {}))
      }
    }
  }
  return outcomes
}

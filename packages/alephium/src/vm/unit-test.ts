import { fromHex, toHex } from '@quoin/serialization'
import type { Value } from '@quoin/serialization/ralph/internal'
import { type ContractCall, callContract, invalidCall } from './calls.js'
import type { Code } from './code.js'
import { showAlph } from './notation.js'
import { CONTRACT_CREATED, type Halted, type Outcome, type Success } from './outcome.js'
import { type Assets, type ContractState, newContractState, type World } from './world.js'

/** A contract that a test puts in place, with nothing deployed. */
export interface Fixture {
  readonly id: string
  readonly code: Code
  readonly immutableFields: readonly Value[]
  readonly mutableFields: readonly Value[]
  readonly assets: Assets
}

export interface UnitTest extends Omit<ContractCall, 'world' | 'contractId'> {
  readonly contract: Fixture
  readonly existing?: readonly Fixture[] | undefined
  /** The deployed contracts, which fixtures hide. */
  readonly world?: World | undefined
}

export interface UnitTestSuccess extends Success {
  /**
   * What is left afterwards: created contracts, then `existing`, then the tested one. Where a private method was
   * tested, that one's code has it public, and `code.original` is the code that was given.
   */
  readonly contracts: readonly ContractState[]
}

const DUST_RETRIES = 3

function stateOf({ id, immutableFields, mutableFields, assets }: Fixture, code: Code): ContractState {
  const given = immutableFields.length + mutableFields.length
  if (given !== code.fieldLength)
    throw invalidCall(`The contract ${id} has ${code.fieldLength} fields, but ${given} were given`)
  return newContractState(fromHex(id), code, immutableFields, mutableFields, assets)
}

/** Without a given dust amount, the node finds one by running again with what was lacking, three times at most. */
function callFindingDust(call: ContractCall): Outcome {
  if (call.dustAmount) return callContract(call)
  let dustAmount = 0n
  for (let retries = 0; ; retries++) {
    const outcome = callContract({ ...call, dustAmount, inspector: undefined })
    const shortBy = outcome.ok ? undefined : outcome.failure.shortBy
    if (shortBy !== undefined && retries < DUST_RETRIES) {
      dustAmount += shortBy
      continue
    }
    // An inspector sees the run that counts, and none of the attempts.
    if (call.inspector) callContract({ ...call, dustAmount })
    return outcome.ok || shortBy === undefined
      ? outcome
      : { ...outcome, failure: { ...outcome.failure, dustTried: dustAmount } }
  }
}

/** What the node's `test-contract` does: runs one method, private too, on given fields and assets. */
export function testContract(test: UnitTest): UnitTestSuccess | Halted {
  const { contract, existing = [], methodIndex, block, txId, inputs, inspector, args, caller, dustAmount } = test
  if (!contract.code.methods[methodIndex]) throw invalidCall(`Invalid method index ${methodIndex}`)
  const fixtures = new Map<string, ContractState>()
  for (const fixture of existing) fixtures.set(fixture.id, stateOf(fixture, fixture.code))
  fixtures.set(contract.id, stateOf(contract, contract.code.exposing(methodIndex)))
  const world = { get: (id: string) => fixtures.get(id) ?? test.world?.get(id) }

  const contractId = contract.id
  const outcome = callFindingDust({
    world,
    block,
    txId,
    inputs,
    inspector,
    contractId,
    methodIndex,
    args,
    caller,
    dustAmount,
  })
  if (!outcome.ok) return outcome
  const created: string[] = []
  for (const { index, fields } of outcome.events) {
    const first = index === CONTRACT_CREATED ? fields[0] : undefined
    if (first?.type === 'Address' && first.value.kind === 'p2c') created.push(toHex(first.value.contractId))
  }
  const ids = created.concat([...existing, contract].map(({ id }) => id).filter((id) => !created.includes(id)))
  const { changes } = outcome
  return Object.assign(outcome, {
    contracts: ids
      .map((id) => (changes.has(id) ? changes.get(id) : world.get(id)))
      .filter((left) => left !== undefined),
  })
}

/** The text that the node's test and call routes give for a failure, after any Debug messages. */
export function describeFailure({ failure: { message, shortBy, dustTried } }: Halted): string {
  if (dustTried === undefined || shortBy === undefined) return `VM execution error: ${message}`
  return `Test failed due to insufficient funds to cover the dust amount. We tried increasing the dust amount to ${showAlph(dustTried)}, but at least ${showAlph(shortBy)} is still required. Please figure out the exact dust amount needed and specify it using the dustAmount parameter.`
}

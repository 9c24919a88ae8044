import { type ClarityValue, sanitize } from '@quoin/serialization/clarity/internal'
import type { Contract } from './contract.js'
import { halt, unreachable, wrongType } from './halts.js'
import type { Run } from './run.js'

/** A call into a contract, from a transaction or from another contract. */
export interface ContractCall {
  readonly contract: string
  readonly function: string
  readonly args: readonly ClarityValue[]
  /** Which functions may be called: by default the public and read-only ones. No network allows `any`. */
  readonly access?: 'read-only' | 'public' | 'any' | undefined
}

export function existingContract(run: Run, id: string): Contract {
  return run.machine.contract(id) ?? halt('NoSuchContract', `there is no contract ${id}`)
}

/** Loads the contract and runs the function in a scope of its own. `depth` counts the calls that are already open. */
export function callContract(run: Run, call: ContractCall, depth: number): ClarityValue {
  const { meter, epoch } = run
  const contract = existingContract(run, call.contract)
  const { held } = meter
  run.trace?.loading()
  meter.pay(meter.schedule.loadContract, contract.size)
  meter.hold(contract.size)
  if (epoch >= 3.4 && !contract.hasSoundConstants) {
    halt('CouldNotDetermineType', `the type of a constant of ${contract.id} cannot be determined`)
  }

  const name = call.function
  const callee = contract.functions.get(name) ?? halt('UndefinedFunction', `${contract.id} has no function ${name}`)
  const { access } = callee.definition
  if (access === 'private' && call.access !== 'any')
    halt('NoSuchPublicFunction', `${name} of ${contract.id} is private`)
  if (access !== 'read-only' && call.access === 'read-only') unreachable(`${name} of ${contract.id} is not read-only`)

  const args = call.args.map((arg) => sanitize(arg.type, arg, epoch) ?? wrongType(arg.type, arg))
  callee.assertIdle(run)
  const result = callee.transact(run, args.slice(), depth + 1)
  run.host.afterCall({ contract: contract.id, function: name, args, result }, run)
  meter.held = held
  return result
}

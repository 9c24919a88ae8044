import {
  admitsType,
  bufferValue,
  type ClarityType,
  type ClarityValue,
  formatType,
  okValue,
  principalValue,
  sanitize,
} from '@quoin/serialization/clarity/internal'
import { callContract, existingContract } from '../calls.js'
import { halt, show, unreachable } from '../halts.js'
import { isContractId, nth } from '../operands.js'
import type { Code, Locals, Run } from '../run.js'
import { evaluateEach, type Natives, type Site } from '../site.js'
import { errorCode } from './shapes.js'

/** The contract to call, and what it must return where only its trait vouches for it. */
interface Target {
  readonly contract: string
  readonly returns?: ClarityType
}

/** A contract that does not declare the trait is checked against it now, for the one function being called. */
function checkedTarget(run: Run, id: string, trait: string, name: string): Target {
  const contract = existingContract(run, id)
  if (contract.implementedTraits.has(trait)) return { contract: id }
  const dot = trait.lastIndexOf('.')
  const functions = existingContract(run, trait.slice(0, dot)).traits.get(trait.slice(dot + 1))
  const misfit = () => halt('BadTraitImplementation', `${id} does not have ${name} as ${trait} declares it`)
  const { access, parameters } = (contract.functions.get(name) ?? misfit()).definition
  if (run.readOnly) unreachable('a call through a trait was made in a read-only context')
  if (access === 'private') halt('NoSuchPublicFunction', `${name} of ${id} is private`)
  if (!functions) return halt('TraitReferenceUnknown', `there is no trait ${trait}`)
  const expected = functions.get(name) ?? halt('TraitMethodUnknown', `${trait} has no function ${name}`)
  const fits =
    parameters.length === expected.parameters.length &&
    parameters.every(({ type }, index) => admitsType(type, nth(expected.parameters, index), run.epoch))
  return fits ? { contract: id, returns: expected.returns } : misfit()
}

/** The contract that the first argument names outright: as a literal or, from epoch 3.4, through a constant. */
function fixedTarget({ args: [target], compiler: { contract, version, epoch } }: Site): string | undefined {
  const throughConstant = target?.kind === 'atom' && version >= 2 && epoch >= 3.4 && !contract.deploying
  const value = target?.kind === 'literal' ? target.value : throughConstant && contract.constants.get(target.name)
  return value && value.kind === 'principal' && isContractId(value.value) ? value.value : undefined
}

/** The value of the local that the first argument names, if there is one. Reading it is free. */
function namedLocal({ args: [target], compiler }: Site): (locals: Locals) => ClarityValue | undefined {
  const slot = target?.kind === 'atom' ? compiler.slotOf(target.name) : undefined
  return (locals) => (slot === undefined ? undefined : locals[slot])
}

function compileTarget(site: Site, name: string): (run: Run, locals: Locals) => Target {
  const fixed = fixedTarget(site)
  if (fixed !== undefined) {
    const target = { contract: fixed }
    return () => target
  }
  const local = namedLocal(site)
  const { id } = site.contract
  return (run, locals) => {
    const callable = local(locals)
    if (callable?.kind !== 'callable') {
      return halt('ContractCallExpectName', 'contract-call? needs a literal contract or a trait argument')
    }
    if (callable.value === id) halt('CircularReference', `${id} calls itself through a trait`)
    return checkedTarget(run, callable.value, callable.type.id, name)
  }
}

function compileContractCall(site: Site): Code {
  const name = site.nameAt(1)
  const [operands, resolve] = [site.allOwned(2), compileTarget(site, name)]
  const { contract: self, nesting, epoch } = site.compiler
  const units = site.prices.contractCall.runtime()
  return (run, locals) => {
    run.meter.spend(units)
    const args = evaluateEach(run, locals, operands)
    const { contract, returns } = resolve(run, locals)
    const { caller } = run
    let returned: ClarityValue
    run.caller = self.principal
    try {
      returned = callContract(run, { contract, function: name, args }, run.depth + nesting)
    } finally {
      run.caller = caller
    }
    const result =
      sanitize(returned.type, returned, epoch) ?? halt('CouldNotDetermineType', `${name} returned ${show(returned)}`)
    if (!returns || admitsType(returns, result.type, epoch)) return result
    return halt('ReturnTypesMustMatch', `${name} returned ${show(result)}, where its trait has ${formatType(returns)}`)
  }
}

function compileAsContract(site: Site): Code {
  const body = site.owned(0)
  const { principal } = site.contract
  const units = site.epoch >= 2.1 ? site.prices.asContract.runtime() : 0
  return (run, locals) => {
    run.meter.spend(units)
    run.meter.hold(1)
    const result = run.actAs(principal, body, locals)
    run.meter.held -= 1
    return result
  }
}

function compileContractOf(site: Site): Code {
  const local = namedLocal(site)
  const units = site.prices.contractOf.runtime()
  return (run, locals) => {
    run.meter.spend(units)
    const callable = local(locals)
    if (callable?.kind !== 'callable') return unreachable('contract-of needs a trait argument')
    return principalValue(existingContract(run, callable.value).id)
  }
}

function compileContractHash(site: Site): Code {
  const operand = site.borrowed(0)
  const price = site.prices.contractHash
  return (run, locals) => {
    const value = operand(run, locals)
    if (value.kind !== 'principal') {
      return halt('ExpectedContractPrincipalValue', `expected a contract, found ${show(value)}`)
    }
    if (!isContractId(value.value)) return errorCode(1)
    run.meter.pay(price)
    const contract = run.deploying?.id === value.value ? run.deploying : run.machine.contract(value.value)
    return contract ? okValue(bufferValue(contract.hash)) : errorCode(2)
  }
}

export const CONTRACTS: Natives = {
  'contract-call?': { arity: { min: 2 }, compile: compileContractCall },
  'as-contract': { arity: 1, compile: compileAsContract },
  'contract-of': { arity: 1, compile: compileContractOf },
  'contract-hash?': { arity: 1, compile: compileContractHash },
}

import { Halt } from '@quoin/core/engine'
import { type ClarityValue, isClarityName, NONE, okValue } from '@quoin/serialization/clarity/internal'
import { BudgetError } from '../../costs/index.js'
import { isNative } from '../../language/names.js'
import type { Expression } from '../../language/syntax.js'
import { asHalt, EarlyReturn, halt, isRejection, show, unreachable } from '../halts.js'
import { asciiOf, isContractId, listOf, principalOf, uintOf } from '../operands.js'
import type { Code, Locals, Run } from '../run.js'
import { itemsOf, type Natives, nameOf, Site } from '../site.js'
import { type Allowance, firstViolation, MAX_ALLOWANCES } from '../violations.js'
import { errorCode } from './shapes.js'

type Evaluate<Result> = (run: Run, locals: Locals) => Result

function compileAsset(site: Site): Evaluate<string> {
  const [first, second] = [site.owned(0), site.owned(1)]
  return (run, locals) => {
    const contract = first(run, locals)
    if (!isContractId(principalOf(contract))) {
      halt('ExpectedContractPrincipalValue', `expected a contract, found ${show(contract)}`)
    }
    const given = second(run, locals)
    const name = asciiOf(given, 128)
    if (!isClarityName(name)) halt('BadTokenName', `${show(given)} cannot be the name of a token`)
    return `${principalOf(contract)}::${name}`
  }
}

interface Form {
  readonly arity: number
  compile(site: Site): Evaluate<Allowance>
}

function ofAmount(kind: 'stx' | 'stacking', use: 'owned' | 'borrowed'): Form {
  return {
    arity: 1,
    compile(site) {
      const amount = site[use](0)
      return (run, locals) => ({ kind, amount: uintOf(amount(run, locals)) })
    },
  }
}

function ofToken(build: (asset: string, bound: ClarityValue) => Allowance): Form {
  return {
    arity: 3,
    compile(site) {
      const [asset, bound] = [compileAsset(site), site.owned(2)]
      return (run, locals) => build(asset(run, locals), bound(run, locals))
    },
  }
}

const FORMS: Readonly<Record<string, Form>> = {
  'with-stx': ofAmount('stx', 'borrowed'),
  'with-stacking': ofAmount('stacking', 'owned'),
  'with-staking': ofAmount('stacking', 'owned'),
  'with-ft': ofToken((asset, amount) => ({ kind: 'ft', asset, amount: uintOf(amount) })),
  'with-nft': ofToken((asset, ids) => ({ kind: 'nft', asset, ids: listOf(ids).value })),
  'with-pox': { arity: 0, compile: () => () => ({ kind: 'pox' }) },
  'with-all-assets-unsafe': { arity: 0, compile: () => () => ({ kind: 'all' }) },
}

/** The memory that the node counts for an allowance: its own record, the issuer and both names, and any ids. */
function memoryOf(allowance: Allowance): number {
  if (!('asset' in allowance)) return 'amount' in allowance ? 16 : 0
  const names = allowance.asset.length - allowance.asset.indexOf('.') - '.::'.length
  const ids = allowance.kind === 'nft' ? allowance.ids.reduce((size, { type }) => size + type.size, 0) : 0
  return 96 + 21 + names + ids
}

function compileAllowance({ compiler }: Site, expression: Expression): Evaluate<Allowance> {
  const [head, ...args] = itemsOf(expression)
  const name = nameOf(head)
  const form = (isNative(name, compiler.version) && FORMS[name]) || unreachable(`${name} is not an allowance`)
  const site = new Site(compiler, expression, name, args)
  site.expect(form.arity)
  return form.compile(site)
}

function compileAllowances(site: Site, index: number): Evaluate<Allowance>[] {
  const expressions = itemsOf(site.arg(index))
  if (expressions.length > MAX_ALLOWANCES) unreachable(`at most ${MAX_ALLOWANCES} allowances may be listed`)
  return expressions.map((expression) => compileAllowance(site, expression))
}

/**
 * Runs a body and checks what it did. The check comes even after an early return or a halt, and a violation then
 * takes their place.
 */
function guard(run: Run, locals: Locals, owner: string, allowances: Allowance[], body: readonly Code[]): ClarityValue {
  const scope = run.begin()
  let result: ClarityValue = NONE
  let exit: Halt | EarlyReturn | undefined
  let violation: number | undefined
  try {
    try {
      for (const step of body) result = step(run, locals)
    } catch (thrown) {
      const error = asHalt(thrown)
      if (!(error instanceof EarlyReturn || (error instanceof Halt && !isRejection(error)))) throw error
      exit = error
    }
    violation = firstViolation(allowances, owner, run.effects.movedSince(scope.checkpoint), run.epoch)
  } catch (fatal) {
    run.rollback(scope)
    throw fatal
  }
  if (violation !== undefined) {
    run.rollback(scope)
    return errorCode(violation)
  }
  run.commit(scope)
  if (exit) throw exit
  return okValue(result)
}

/** Running out of memory here is, unlike elsewhere, a failure that no block may hold. */
function holdForRestriction({ meter }: Run, allowance: Allowance): void {
  try {
    meter.hold(memoryOf(allowance))
  } catch (error) {
    throw error instanceof BudgetError ? new Halt('RestrictAssetsMemoryExceeded', error.message) : error
  }
}

function compileRestrictAssets(site: Site): Code {
  const [principal, forms, body] = [site.owned(0), compileAllowances(site, 1), site.allOwned(2)]
  const units = site.prices.restrictAssets.runtime(forms.length)
  return (run, locals) => {
    const owner = principalOf(principal(run, locals))
    run.meter.spend(units)
    const { held } = run.meter
    const allowances = forms.map((form) => {
      const allowance = form(run, locals)
      holdForRestriction(run, allowance)
      return allowance
    })
    const result = guard(run, locals, owner, allowances, body)
    run.meter.held = held
    return result
  }
}

function compileAsContract(site: Site): Code {
  const [forms, body] = [compileAllowances(site, 0), site.allOwned(1)]
  const { id, principal } = site.contract
  const units = site.prices.asContractSafe.runtime(forms.length)
  return (run, locals) => {
    run.meter.spend(units)
    const { held } = run.meter
    const allowances = forms.map((form) => {
      const allowance = form(run, locals)
      run.meter.hold(memoryOf(allowance))
      return allowance
    })
    run.meter.hold(1)
    const result = run.actAs(principal, () => guard(run, locals, id, allowances, body), locals)
    run.meter.held = held
    return result
  }
}

const misplaced = {
  arity: { min: 0 },
  compile: ({ name }: Site) => unreachable(`${name} belongs in a list of allowances`),
}

export const ALLOWANCES: Natives = {
  'restrict-assets?': { arity: { min: 3 }, compile: compileRestrictAssets },
  'as-contract?': { arity: { min: 2 }, compile: compileAsContract },
  ...Object.fromEntries(Object.keys(FORMS).map((name) => [name, misplaced])),
}

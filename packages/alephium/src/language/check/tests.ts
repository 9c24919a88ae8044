import type { LockupScript, ValueType } from '@quoin/serialization/ralph/internal'
import { didYouMean, type Range, reject } from '../report.js'
import type { Approval, CaseSyntax, StateSyntax, TestSyntax } from '../syntax/tree.js'
import type { Body } from './checked.js'
import { Context, newConstant, type UnitContext } from './context.js'
import {
  amountsOf,
  checkState,
  constantOf,
  type Fixture,
  fieldsOf,
  ID_LENGTH,
  isSelf,
  madeUpId,
  namedValue,
} from './fixtures.js'
import { checkStatements } from './statements.js'

const RULE = 'invalid-test'
const SETTINGS = ['group', 'blockHash', 'blockTimeStamp', 'updateImmFields', 'dustAmount']

interface TestSettings {
  readonly group: bigint
  readonly blockHash: Uint8Array | undefined
  readonly blockTimeStamp: bigint | undefined
  readonly updateImmFields: boolean
  readonly dustAmount: bigint | undefined
}

interface TestInput {
  readonly owner: LockupScript
  readonly amounts: ReadonlyMap<string, bigint>
}

/** One case of a `test` block. */
export interface CheckedTest {
  /** `Owner:title`. The cases of one block share it. */
  readonly name: string
  readonly range: Range
  readonly settings: TestSettings
  readonly self: Fixture
  readonly others: readonly Fixture[]
  readonly expected: readonly Fixture[]
  readonly inputs: readonly TestInput[] | undefined
  readonly body: Body
}

function checkSettings(shared: UnitContext, test: TestSyntax): TestSettings {
  const context = new Context(shared, { ...test, before: [], after: [], approvals: undefined, body: [] }, 'plain')
  const byName = shared.report.unique(test.settings, 'setting')
  for (const [name, setting] of byName) {
    const hint = didYouMean(name, () => SETTINGS)
    if (!SETTINGS.includes(name)) reject(RULE, `A test's settings are ${SETTINGS.join(', ')}`, setting, hint)
  }
  const read = <Name extends ValueType>(name: string, type: Name) => {
    const setting = byName.get(name)
    return setting && constantOf(context, setting.value, type)
  }
  const group = read('group', 'U256')?.value ?? 0n
  const blockHash = read('blockHash', 'ByteVec')?.value
  if (blockHash && blockHash.length !== ID_LENGTH) {
    reject(RULE, `A block's hash has ${ID_LENGTH} bytes`, byName.get('blockHash') ?? test)
  }
  return {
    group,
    blockHash,
    blockTimeStamp: read('blockTimeStamp', 'U256')?.value,
    updateImmFields: read('updateImmFields', 'Bool')?.value ?? false,
    dustAmount: read('dustAmount', 'U256')?.value,
  }
}

/** The entries of a clause, with `Self` last. */
function inOrder(states: readonly StateSyntax[], of: CaseSyntax): StateSyntax[] {
  if (states.filter(isSelf).length > 1) reject(RULE, 'A clause gives `Self` twice', of)
  return states.toSorted((left, right) => Number(isSelf(left)) - Number(isSelf(right)))
}

function checkBefore(context: Context, written: CaseSyntax, owner: string): { self: Fixture; others: Fixture[] } {
  const { unit } = context.shared
  const fixtures = inOrder(written.before, written).map((state, position): Fixture => {
    const checked = checkState(context, state, owner)
    const id = madeUpId(`contract ${position}`)
    const type = { kind: 'contract', name: checked.contract, range: state } as const
    if (state.alias) context.add(newConstant(state.alias, { type: 'ByteVec', value: id }, type))
    return { ...checked, id }
  })
  const self = (written.before.some(isSelf) && fixtures.pop()) || {
    range: written,
    contract: unit.name,
    id: madeUpId('Self'),
    amounts: new Map(),
    ...fieldsOf(context, unit, new Map()),
  }
  return { self, others: fixtures }
}

function checkAfter(context: Context, state: StateSyntax, owner: string, self: Fixture): Fixture {
  const checked = checkState(context, state, owner)
  const id = state.alias ? context.constant(state.alias).value : isSelf(state) && self.id
  if (id instanceof Uint8Array && id.length === ID_LENGTH) return { ...checked, id }
  return reject(RULE, 'This does not say which contract it is', state, 'Name it with `@name`, here and in `before`')
}

function checkInput(context: Context, { from, amounts }: Approval): TestInput {
  const named = namedValue(context, from, (hash) => ({ type: 'Address', value: { kind: 'p2pkh', hash } }))
  const owner = (named?.type === 'Address' ? named : constantOf(context, from, 'Address')).value
  if (owner.kind === 'p2c') reject(RULE, 'A contract cannot approve assets for a test', from)
  return { owner, amounts: amountsOf(context, amounts) }
}

function checkCase(shared: UnitContext, test: TestSyntax, settings: TestSettings, written: CaseSyntax): CheckedTest {
  const context = new Context(shared, written, settings.updateImmFields ? 'thawed' : 'plain')
  const { self, others } = checkBefore(context, written, test.owner)
  const expected = inOrder(written.after, written).map((state) => checkAfter(context, state, test.owner, self))
  const inputs = written.approvals?.map((approval) => checkInput(context, approval))
  const body = context.body(checkStatements(context, written.body))
  const range = test.cases.length === 1 ? test : written
  return { name: test.name.text, range, settings, self, others, expected, inputs, body }
}

/** A contract's own tests and those that it inherits. What they use does not count as used by the contract. */
export function checkTests(checked: UnitContext): CheckedTest[] {
  const shared: UnitContext = { ...checked, globalsUsed: new Set(), errorCodes: new Set(), partners: new Set() }
  const { unit, report } = shared
  return [...report.unique(unit.tests, 'test').values()].flatMap((test) => {
    const settings = report.guard(() => checkSettings(shared, test))
    return settings ? test.cases.flatMap((one) => report.guard(() => checkCase(shared, test, settings, one)) ?? []) : []
  })
}

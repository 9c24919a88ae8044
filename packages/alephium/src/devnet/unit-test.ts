import {
  type Artifact,
  checkFields,
  checkOptionNames,
  checkValue,
  isRecord,
  keysOf,
  namespace,
  toAddress,
  toAmount,
  toRecord,
} from '@quoin/core/adapter'
import type { Ledger, UnitTest } from '@quoin/core/engine'
import { toHex } from '@quoin/serialization'
import { assetName, contractAddressOf, contractIdOf, groupOfAddress } from '../client/addresses.js'
import { ALPH_ID, CONTRACT_DEPOSIT, ONE_ALPH } from '../client/amounts.js'
import { flatten, nativeOf, unflatten } from '../client/convert.js'
import { dialect } from '../client/dialect.js'
import { debugMessagesOf } from '../client/events.js'
import { holderOf, initialFields, readField } from '../client/fields.js'
import { invalidOption, listOfAssets, readerOf, totalOf } from '../client/options.js'
import { unsentReceipt } from '../client/unsent.js'
import { type ContractState, type Fixture, testContract } from '../vm/index.js'
import { namedAccount } from './accounts.js'
import { debugCodeOf } from './catalog.js'
import { DevnetReceipt } from './receipt.js'
import { codeIdsOf, failureOf, inspectorOf, type Session } from './session.js'
import { mapEntryOf, NO_TRANSACTION } from './state.js'

type Given = Readonly<Record<string, unknown>>

/** What places a contract: the tested one, or one of `contracts`. */
const PLACING = ['address', 'balance', 'issue', 'maps']
const OPTIONS = [...PLACING, 'sender', 'attach', 'contracts', 'time']
const DUST_AND_DEPOSITS = 100n * ONE_ALPH

/** A contract under test, with the entries of its maps. */
interface Placed {
  readonly artifact: Artifact
  readonly address: string
  readonly fixture: Fixture
  readonly entries: readonly Fixture[]
}

let defaultAddress: string | undefined

function entriesOf({ abi }: Artifact, address: string, maps: unknown): Fixture[] {
  if (maps === undefined) return []
  if (!isRecord(maps)) throw invalidOption('maps', 'expected the entries of each map, by its name')
  const keys = keysOf(abi.state)
  checkOptionNames(
    maps,
    keys.filter((_, index) => abi.state[index]?.key),
    'maps',
  )
  return abi.state.flatMap((state, index) => {
    const given = maps[keys[index] ?? '']
    if (!state.key || given === undefined) return []
    const pair = { kind: 'tuple', items: [state.key, state.type] } as const
    const pairs = checkValue(
      { kind: 'list', item: pair },
      given instanceof Map ? [...given] : given,
      dialect,
      `maps.${keys[index]}`,
    )
    // It has just been checked as a list of pairs.
    return (pairs as [unknown, unknown][]).map(([key, value]) => {
      const entry = mapEntryOf({ address, state, key }, value)
      return { ...entry, assets: entry.output }
    })
  })
}

function place(
  { catalog }: Session,
  artifact: Artifact,
  fields: readonly unknown[],
  given: Given,
  at: unknown,
): Placed {
  catalog.learn(artifact)
  const address = toAddress(at, dialect, 'address', true)
  const id = contractIdOf(address)
  const issued = given.issue === undefined ? [] : [{ id, amount: toAmount(given.issue, 'issue') }]
  const { amount, tokens } = totalOf([...listOfAssets(given.balance, 'balance'), ...issued])
  const assets = { amount: amount || CONTRACT_DEPOSIT, tokens }
  const { immutableFields, mutableFields } = initialFields(artifact.abi, fields, groupOfAddress(address))
  const fixture = { id, code: debugCodeOf(artifact), immutableFields, mutableFields, assets }
  return { artifact, address, fixture, entries: entriesOf(artifact, address, given.maps) }
}

function placeOthers(session: Session, contracts: unknown = []): Placed[] {
  if (!Array.isArray(contracts)) throw invalidOption('contracts', 'expected a list of { deploy, address, fields }')
  return contracts.map((given, index) => {
    const artifact: Artifact | undefined = given?.deploy?.artifact
    if (!artifact) throw invalidOption(`contracts[${index}].deploy`, "expected a contract's deploy function")
    checkOptionNames(given, ['deploy', 'fields', ...PLACING], `contracts[${index}]`)
    return place(
      session,
      artifact,
      checkFields(artifact.abi.fields, given.fields, dialect, `contracts[${index}].fields`),
      given,
      given.address,
    )
  })
}

/** A contract after the test. One that was destroyed has no fields and no balance. */
function reportOn({ artifact: { abi }, address, fixture }: Placed, after: readonly ContractState[]) {
  const contract = after.find(({ id }) => id === fixture.id)
  const holdings = contract ? [{ id: ALPH_ID, amount: contract.output.amount }, ...contract.output.tokens] : []
  const maps = namespace(abi.state, (state) => {
    const { key: keyType } = state
    if (!keyType) return undefined
    return {
      get(input: unknown): unknown {
        const entryId = contractIdOf(holderOf({ address, state, key: checkValue(keyType, input, dialect, state.name) }))
        const entry = after.find(({ id }) => id === entryId)
        return entry ? readField({ abi, state }, entry) : null
      },
    }
  })
  return {
    address,
    fields: contract ? abi.state.filter(({ key }) => !key).map((state) => readField({ abi, state }, contract)) : [],
    balance: holdings.map(({ id, amount }) => ({ asset: assetName(id), amount })),
    maps,
  }
}

/** Runs one function as the node's `test-contract` does, over the deployed contracts. Keeps nothing. */
export function unitTest(
  session: Session,
  { artifact, fn, args, fields, options }: UnitTest,
): ReturnType<NonNullable<Ledger['unitTest']>> {
  const { abi } = artifact
  checkOptionNames(options, OPTIONS, 'unitTest')
  defaultAddress ??= contractAddressOf(`${'7e57'.repeat(15)}0000`)
  const tested = place(session, artifact, fields, options, options.address ?? defaultAddress)
  const others = placeOthers(session, options.contracts)
  const { caller, input } = readerOf(
    { address: tested.address, abi, fn },
    { attach: options.attach, sender: options.sender ?? namedAccount('deployer') },
  )
  const group = groupOfAddress(tested.address)
  const time = options.time === undefined ? undefined : Number(toAmount(options.time, 'time', 53))
  const outcome = testContract({
    world: session.flow.contracts.world(group),
    block: session.flow.environment(group, time),
    txId: NO_TRANSACTION,
    contract: tested.fixture,
    existing: [...tested.entries, ...others.flatMap((other) => [other.fixture, ...other.entries])],
    methodIndex: nativeOf(fn).index,
    args: flatten(fn.inputs, args, group),
    caller: caller && toHex(caller),
    inputs: input && [input],
    dustAmount: DUST_AND_DEPOSITS,
    inspector: inspectorOf(session),
  })
  if (!outcome.ok) {
    const receipt = unsentReceipt(failureOf(session, outcome), outcome.gasUsed, debugMessagesOf(outcome.events))
    return { ...receipt, address: tested.address, fields, extra: {} }
  }
  const { gasUsed: gas, events, transfers } = outcome
  const value = unflatten(fn.output, outcome.returns, `${abi.name}.${fn.name}`)
  const receipt = new DevnetReceipt({
    value,
    gas,
    events,
    transfers,
    codeIds: codeIdsOf(session, outcome),
    address: tested.address,
  })
  const { fields: after, address, balance, maps } = reportOn(tested, outcome.contracts)
  const contracts = others.map((other) => {
    const report = reportOn(other, outcome.contracts)
    return { ...report, fields: toRecord(other.artifact.abi.fields, report.fields) }
  })
  return Object.assign(receipt, { fields: after, extra: { address, balance, maps, contracts } })
}

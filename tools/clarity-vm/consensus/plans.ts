import {
  boolValue,
  type ClarityValue,
  EPOCHS,
  type Epoch,
  errValue,
  intValue,
  NONE,
  okValue,
  principalValue,
  someValue,
  uintValue,
} from '@quoin/serialization/clarity/internal'
import { epochName } from '../../../packages/stacks/src/language/interface.js'
import {
  type ClarityVersion,
  clarityVersions,
  defaultVersion,
  firstEpochOf,
} from '../../../packages/stacks/src/language/versions.js'
import { evaluateRust, itemsOf, type Scope, taggedOf, textOf, type Value } from './rust.js'

/** The address that sends every transaction of the tests. */
export const FAUCET = 'ST1AW6EKPGT61SQ9FNVDS17RKNWT8ZP582VF9HSCP'

/** A transaction in a block of its own. One that sets up is not in the snapshot. */
export type Planned = { readonly epoch: Epoch; readonly contract: string } & (
  | { readonly kind: 'setup' | 'deploy'; readonly code: string; readonly version: ClarityVersion }
  | { readonly kind: 'call'; readonly function: string; readonly args: readonly ClarityValue[] }
)

const TESTED_EPOCHS = ['Epoch34', 'Epoch40']
const struct = (fields: Record<string, Value>): Value => ({ tag: '', fields })
const first = (value: Value): Value => value

/** What the tests import. */
export function testScope(constants: Record<string, Value>): Scope {
  const versions = clarityVersions.map((version) => `Clarity${version}`)
  return new Map(
    Object.entries<Value>({
      ...constants,
      'u128::MAX': 2n ** 128n - 1n,
      'u32::MAX': 2n ** 32n - 1n,
      'u64::from': first,
      'String::new': () => '',
      'String::from': first,
      repeat_n: (item, count) => Array<Value>(Number(textOf(count))).fill(item),
      MAX_STRING_LEN: 128n,
      MAX_CONTRACT_NAME_LEN: 40n,
      MAX_VALUE_SIZE: 1_048_576n,
      MAX_TYPE_DEPTH: 32n,
      MAX_TRAIT_METHODS: 256n,
      MAX_FUNCTION_PARAMETERS: 256n,
      BLOCK_LIMIT_MAINNET_21: struct({ read_count: 15_000n }),
      BLOCK_LIMIT_MAINNET_40: struct({ read_count: 30_000n }),
      'StackDepthLimits::for_epoch': (epoch) => struct({ max_nesting_depth: textOf(epoch) < 'Epoch34' ? 69n : 133n }),
      'StacksEpochId::latest': () => 'Epoch40',
      EPOCHS_TO_TEST: TESTED_EPOCHS,
      tested_epochs_since: (epoch) => [epoch, 'Epoch40'],
      since: (version) => versions.slice(versions.indexOf(textOf(version))),
      up_to: (version) => versions.slice(0, versions.indexOf(textOf(version)) + 1),
      FAUCET_PRIV_KEY: '',
      FAUCET_ADDRESS: FAUCET,
      to_addr: () => FAUCET,
      boot_code_test_addr: () => 'ST000000000000000000002AMW42H',
      'ContractName::from_literal': first,
      'QualifiedContractIdentifier::parse': first,
      'QualifiedContractIdentifier::new': (issuer, name) => `${textOf(issuer)}.${textOf(name)}`,
      'Box::new': first,
      'ClarityValue::from': first,
    }),
  )
}

/** A Clarity value as a test or a snapshot spells it. */
export function clarityValueOf(value: Value | undefined): ClarityValue {
  if (value === 'None') return NONE
  if (typeof value === 'string') return principalValue(value)
  const { tag, fields } = taggedOf(value)
  const inner = fields[0] ?? fields.data
  if (tag === 'none') return NONE
  if (tag === 'Bool') return boolValue(inner === 'true')
  if (tag === 'UInt' || tag === 'Int') return (tag === 'Int' ? intValue : uintValue)(BigInt(textOf(inner)))
  if (tag === 'Some') return someValue(clarityValueOf(inner))
  if (tag === 'ResponseData') return (fields.committed === 'true' ? okValue : errValue)(clarityValueOf(inner))
  return clarityValueOf(inner)
}

const epochNamed = (name: Value) => EPOCHS.find((epoch) => epochName(epoch) === name)
const versionNamed = (name?: Value) => clarityVersions.find((version) => `Clarity${version}` === name)

/** Every list of epochs in the tests is unbroken, so its ends say it all. */
function epochsIn(list: Value): Epoch[] {
  const named = itemsOf(list).flatMap((name) => epochNamed(name) ?? [])
  return EPOCHS.filter((epoch) => epoch >= Math.min(...named) && epoch <= Math.max(...named))
}

/** The transactions of a test that uses one of the two standard macros. Throws a `SyntaxError` for any other. */
export function planOf(body: string, scope: Scope): Planned[] {
  if (!/contract_(call|deploy)_consensus_snap_test!/.test(body)) throw new SyntaxError('it builds its own blocks')
  const { tag, fields } = taggedOf(evaluateRust(body, scope))
  const calls = tag.startsWith('contract_call')
  const deployEpochs = epochsIn(fields.deploy_epochs ?? (calls ? ['Epoch20', 'Epoch40'] : TESTED_EPOCHS))
  const callEpochs = calls ? epochsIn(fields.call_epochs ?? TESTED_EPOCHS) : []
  const versions = fields.clarity_versions ? itemsOf(fields.clarity_versions).map(versionNamed) : clarityVersions
  const setups = itemsOf(fields.setup_contracts ?? []).map((setup) => taggedOf(setup).fields)
  const deployed: string[] = []
  return EPOCHS.flatMap((epoch) => {
    const planned = setups
      .filter((setup) => epoch === (setup.epoch ? epochNamed(setup.epoch) : deployEpochs[0]))
      .map((setup): Planned => {
        const version = versionNamed(setup.clarity_version) ?? defaultVersion(epoch)
        return { kind: 'setup', epoch, contract: textOf(setup[0]), code: textOf(setup[1]), version }
      })
    for (const version of deployEpochs.includes(epoch) ? versions : []) {
      if (!version || firstEpochOf[version] > epoch) continue
      const spelled = epoch === 2.05 ? '2_05' : epoch.toFixed(1).replace('.', '_')
      const contract = `${textOf(fields.contract_name)}-Epoch${spelled}-Clarity${version}`
      planned.push({ kind: 'deploy', epoch, contract, code: textOf(fields.contract_code), version })
      deployed.push(contract)
    }
    for (const contract of callEpochs.includes(epoch) ? deployed : []) {
      const args = itemsOf(fields.function_args).map(clarityValueOf)
      planned.push({ kind: 'call', epoch, contract, function: textOf(fields.function_name), args })
    }
    return planned
  })
}

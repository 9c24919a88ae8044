import { splitAsset } from '../client/transaction/rules.js'
import type { PostCondition } from '../client/transaction/types.js'
import { valueJson } from './outputs.js'

const TYPES = { stx: 'stx', ft: 'fungible', nft: 'non_fungible', staking: 'staking', pox: 'pox' }

const COMPARISONS = {
  eq: 'sent_equal_to',
  gt: 'sent_greater_than',
  gte: 'sent_greater_than_or_equal_to',
  lt: 'sent_less_than',
  lte: 'sent_less_than_or_equal_to',
}

function principalJson(principal: string): object {
  if (principal === 'origin') return { type_id: 'principal_origin' }
  const [address, name] = principal.split('.')
  return name
    ? { type_id: 'principal_contract', address, contract_name: name }
    : { type_id: 'principal_standard', address }
}

function assetJson(asset: string): object {
  const [contract, name] = splitAsset(asset)
  const [address, contractName] = contract.split('.')
  return { asset_name: name, contract_address: address, contract_name: contractName }
}

/** A post-condition as an indexer describes it. */
export function postConditionJson(condition: PostCondition): object {
  return {
    type: TYPES[condition.kind],
    principal: principalJson(condition.principal),
    ...('asset' in condition && { asset: assetJson(condition.asset) }),
    ...('id' in condition && { asset_value: valueJson(condition.id) }),
    ...('amount' in condition
      ? { condition_code: COMPARISONS[condition.comparison], amount: String(condition.amount) }
      : { condition_code: condition.condition.replace('-', '_') }),
  }
}

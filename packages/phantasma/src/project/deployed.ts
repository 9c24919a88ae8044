import type { HttpOptions } from '@quoin/core/adapter'
import type { Project } from '@quoin/core/engine'
import { QuoinError, quote } from '@quoin/serialization'
import { type ContractInterface, VM_TYPES, type VMType } from '@quoin/serialization/phantasma/internal'
import { createRpc, unlessAbsent } from '../client/network/rpc.js'
import { MAIN_CHAIN } from '../client/transaction.js'
import { abiOfInterface } from './abi.js'

function vmTypeNamed(name: string): VMType {
  const type = VM_TYPES.find((each) => each === name)
  if (!type) throw new QuoinError('INVALID_RESPONSE', `The node gives the unknown type ${quote(String(name))}`, {})
  return type
}

/** The contract at an address, as its .abi file would tell it. */
export async function fetchContract(address: string, options: HttpOptions): Promise<Project> {
  const reply = await unlessAbsent(createRpc(options)('getContractByAddress', [MAIN_CHAIN, address]))
  if (!reply) throw new QuoinError('CONTRACT_NOT_FOUND', `The node has no contract at ${address}`, { address })
  const { name, methods, events } = reply
  const described: ContractInterface = {
    methods: (methods ?? []).map((method) => ({
      name: method.name,
      returnType: vmTypeNamed(method.returnType),
      offset: 0,
      parameters: method.parameters.map((parameter) => ({ name: parameter.name, type: vmTypeNamed(parameter.type) })),
    })),
    events: (events ?? []).map((event) => ({
      name: event.name,
      value: event.value,
      returnType: vmTypeNamed(event.returnType),
      description: new Uint8Array(),
    })),
  }
  const contract = { name, file: address, abi: abiOfInterface(name, described), native: {}, dependsOn: [], address }
  return { chain: 'phantasma', root: '.', contracts: [contract], diagnostics: [] }
}

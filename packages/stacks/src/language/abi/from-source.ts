import type { Abi, AbiFunction } from '@quoin/core/adapter'
import { type Definition, type FunctionDefinition, inSourceOrder, type Program } from '../program.js'
import { docs, documentationOf, headerOf } from './comments.js'
import { constantsOf } from './constants.js'
import { eventsOf } from './events.js'
import { ABI_ACCESS, abiType } from './types.js'

function abiFunction(
  { source }: Program,
  { name, access, parameters, returns, form }: FunctionDefinition,
): AbiFunction {
  const comment = documentationOf(source, form)
  const inputs = parameters.map(({ name, type }) => ({
    name,
    type: abiType(type),
    ...docs(comment.parameters.get(name)),
  }))
  return { name, access: ABI_ACCESS[access], inputs, output: abiType(returns), ...docs(comment.text) }
}

/** All that source tells a client about a contract. It does not depend on who deploys it. */
export function abiOf(program: Program): Abi {
  const { id, source } = program
  const name = id.slice(id.indexOf('.') + 1)
  const docsOf = ({ form }: Definition) => docs(documentationOf(source, form).text)
  return {
    chain: 'stacks',
    kind: 'contract',
    name,
    codeId: name,
    ...docs(headerOf(source)),
    functions: inSourceOrder(program.functions).map((definition) => abiFunction(program, definition)),
    events: eventsOf(program),
    ...constantsOf(program),
    state: [
      ...inSourceOrder(program.variables).map((each) => ({
        name: each.name,
        type: abiType(each.type),
        ...docsOf(each),
      })),
      ...inSourceOrder(program.maps).map((map) => ({
        name: map.name,
        key: abiType(map.key),
        type: abiType(map.value),
        ...docsOf(map),
      })),
    ],
    assets: [
      ...inSourceOrder(program.fungibleTokens).map((token) => ({ name: token.name, ...docsOf(token) })),
      ...inSourceOrder(program.nonFungibleTokens).map((token) => ({
        name: token.name,
        id: abiType(token.type),
        ...docsOf(token),
      })),
    ],
    fields: [],
  }
}

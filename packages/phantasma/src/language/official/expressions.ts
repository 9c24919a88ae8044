import type { ModuleScope } from '../check/scope.js'
import { formatType, type Type } from '../check/types.js'
import type { Expression } from '../syntax/tree.js'
import { type Difference, typeOf } from './difference.js'
import { groupsDifferently } from './grouping.js'

type Finding = readonly [does: string, hint: string]
type Of<Kind> = Expression & { readonly kind: Kind }

const BY_HAND = 'Compare the two with if'
const AS_STRUCT = 'Keep the value in a struct'

const CALLS: Readonly<Record<string, Finding>> = {
  'Math.min': ['gives the first argument of Math.min, whichever is smaller', BY_HAND],
  'Math.max': ['gives the first argument of Math.max, whichever is larger', BY_HAND],
  'Math.sqrt': ['gives 0 as the square root of 1', 'Treat 1 apart'],
  'Array.get': ['does not give the item for Array.get', 'Write items[index]'],
  'Array.push': ['leaves the array as it was after Array.push', 'Assign to the index that is its length'],
  'Array.pop': ['leaves the last item in the array after Array.pop', 'Keep a count of your own'],
  'Number.toTimestamp': ['makes a script that fails at Number.toTimestamp', 'Write local t: timestamp = n;'],
}

/** The official compiler rebuilds values of these types with an interop, sometimes from the wrong register. */
const isConstructed = ({ kind }: Type): boolean => ['address', 'hash', 'timestamp'].includes(kind)
const staysBytes = ({ kind }: Type): boolean => ['string', 'number', 'decimal', 'bool'].includes(kind)

/** A decimal that stands where one of more places is wanted. */
export function unscaled(module: ModuleScope, node: Expression, wanted: Type | undefined): Difference[] {
  if (node.kind === 'array' && wanted?.kind === 'array')
    return node.items.flatMap((item) => unscaled(module, item, wanted.item))
  const given = typeOf(module, node)
  if (given.kind !== 'decimal' || wanted?.kind !== 'decimal' || given.places >= wanted.places) return []
  const does = `does not scale this ${formatType(given)} to ${formatType(wanted)}`
  return [{ does, hint: `Give it ${wanted.places} places`, span: node.span }]
}

/** The types of the arguments of a call that can take a decimal. */
function parametersOf(module: ModuleScope, call: Of<'call'>): readonly (Type | undefined)[] {
  const { target, name, args } = call
  const [receiver, result] = [typeOf(module, target), typeOf(module, call)]
  const own = (method: string) => module.methods.get(method)?.parameters.map(({ type }) => type) ?? []
  if (receiver.kind === 'storage_map') return [receiver.key, receiver.item]
  if (receiver.kind === 'storage_list') return args.map(() => receiver.item)
  if (target.kind !== 'name') return []
  if (target.text === 'this') return own(name.text)
  if (target.text === 'Struct' && result.kind === 'struct') return result.fields.map(({ type }) => type)
  const [first] = args
  return module.facts.callees.get(call) === 'Call.method' && first?.kind === 'name'
    ? [undefined, ...own(first.text)]
    : []
}

function ofCall(module: ModuleScope, call: Of<'call'>): Finding | undefined {
  const [callee = '', type] = [module.facts.callees.get(call), typeOf(module, call)]
  if (/^NFT\.readR[OA]M$/.test(callee) && staysBytes(type))
    return [`leaves this as bytes, not ${formatType(type)}`, AS_STRUCT]
  if (callee === 'Call.method' && type.kind === 'none')
    return ['takes a result from the stack after every Call.method', 'Call it with this.']
  if (module.kind === 'nft' && call.target.kind === 'name' && call.target.text === 'this')
    return ["does not pass an NFT's id to its own method", 'Repeat the code here']
  return CALLS[callee]
}

function findingOf(module: ModuleScope, node: Expression): Finding | undefined {
  const type = typeOf(module, node)
  switch (node.kind) {
    case 'call':
      return ofCall(module, node)
    case 'hash':
      return ['reads the bytes of a hash literal in reverse', 'Pass the hash as an argument']
    case 'string':
      return node.text.includes('\\') ? ['drops the backslashes of a string', 'Leave them out'] : undefined
    case 'name':
      return module.implicits.has(node.text) && /^_R[OA]M$/.test(node.text) && (staysBytes(type) || isConstructed(type))
        ? [`leaves ${node.text} as bytes, not ${formatType(type)}`, AS_STRUCT]
        : undefined
    case 'macro':
      if (node.text === 'THIS_ADDRESS' && module.kind === 'nft')
        return ["gives the address of the NFT's name here, not its token's", 'Write the address as a literal']
      return type.kind === 'string' && !node.text.endsWith('_SYMBOL')
        ? ['keeps the quotes in the macro of a string property', 'Use a constant']
        : undefined
    case 'index':
      return typeOf(module, node.target).kind === 'array' && isConstructed(type)
        ? [
            `makes a script that fails on an item of an array of ${type.kind}`,
            'Use a storage_list, or structs as items',
          ]
        : undefined
    case 'member':
      if (type.kind === 'hash') return ['leaves the hash in a stored struct as bytes', 'Keep it as bytes']
      return type.kind === 'address' && formatType(typeOf(module, node.target)) === 'NFT'
        ? [`leaves an NFT's ${node.name.text} as text, which equals no address`, 'Compare both as strings']
        : undefined
    default:
      return undefined
  }
}

/** The differences of one node, without those of its parts. */
export function expressionDifferences(module: ModuleScope, node: Expression): Difference[] {
  const { span, run } = node
  const found: Difference[] = []
  const [does, hint] = findingOf(module, node) ?? []
  if (does && hint) found.push({ does, hint, span })
  if (run && groupsDifferently(module, run)) {
    const grouping = 'has no operator precedence, and groups this otherwise'
    found.push({ code: 'ambiguous-grouping', does: grouping, hint: 'Add parentheses', span })
  }
  if (node.kind === 'call') {
    const parameters = parametersOf(module, node)
    found.push(...node.args.flatMap((arg, index) => unscaled(module, arg, parameters[index])))
  }
  if (node.kind !== 'binary') return found
  const [left, right] = [typeOf(module, node.left), typeOf(module, node.right)]
  return [...found, ...unscaled(module, node.left, right), ...unscaled(module, node.right, left)]
}

import { type AbiFunction, type AbiType, keysOf, publicFunctions } from '@quoin/core/adapter'
import { calleesOf, type Entry, type Plan } from '../plan.js'
import { block, group, type Item, type Layout, print, union } from '../syntax/layout.js'
import { CORE, type Declaration, type Imports } from '../syntax/module.js'
import { propertyKey } from '../syntax/text.js'
import { NOTHING, TypeWriter } from './types.js'

/** An object type with the keys that the runtime gives these members. Members of one name make a union. */
function namespace<Member extends { readonly name: string; readonly docs?: string }>(
  members: readonly Member[],
  typeOf: (member: Member) => Layout | undefined,
): Layout {
  const byKey = new Map<string, { readonly types: Map<string, Layout>; docs: string | undefined }>()
  const keys = keysOf(members)
  members.forEach((member, index) => {
    const type = typeOf(member)
    if (type === undefined) return
    const key = keys[index] ?? ''
    const known = byKey.get(key) ?? { types: new Map<string, Layout>(), docs: undefined }
    known.types.set(print(type), type)
    known.docs ??= member.docs
    byKey.set(key, known)
  })
  if (byKey.size === 0) return NOTHING
  return block(
    [...byKey].map(([key, { types, docs }]) => ({
      docs,
      body: [propertyKey(key), ': ', union([...types.values()])],
    })),
  )
}

type Members = Readonly<Record<string, Layout>>

function itemsOf(members: Members): Item[] {
  return Object.entries(members).map(([key, type]) => ({ body: [key, ': ', type] }))
}

function object(members: Members): Layout {
  return group('{}', ';', itemsOf(members))
}

/** The interface that spells out a contract's types, in the shape of core's `ContractSpec`. */
export function specOf(entry: Entry, plan: Plan, imports: Imports): Declaration {
  const { abi, exports } = entry
  const types = new TypeWriter(plan, imports)
  const valueType = ({ type }: { readonly type: AbiType }): Layout => types.type(type, 'output')
  const signature = ({ inputs, output }: AbiFunction): Layout =>
    object({ args: types.record(inputs, 'input'), returns: types.type(output, 'output') })
  const open = publicFunctions(abi)
  const hidden = abi.functions.filter(({ access }) => access === 'private')
  const calleeEvents = calleesOf(entry, plan)
    .filter((callee) => callee.abi.events.length > 0)
    .map((callee) => imports.type(`./${callee.stem}.js`, callee.exports.event))
  const members = {
    chain: imports.type(plan.chainPackage, 'ChainTypes'),
    read: namespace(open, (fn) => (fn.access === 'write' ? undefined : signature(fn))),
    write: namespace(open, (fn) => (fn.access === 'read' ? undefined : signature(fn))),
    private: namespace(hidden, signature),
    events: namespace(abi.events, valueType),
    calleeEvents: union(calleeEvents),
    state: namespace(abi.state, (state) =>
      object({ ...(state.key && { key: types.type(state.key, 'input') }), value: valueType(state) }),
    ),
    errors: namespace(abi.errors, valueType),
    constants: namespace(abi.constants, valueType),
    assets: namespace(abi.assets, () => 'string'),
    fields: types.record(abi.fields, 'input'),
  }
  return {
    kind: 'interface',
    name: exports.spec,
    docs: `The types of ${exports.main}.`,
    members: block(itemsOf(members)),
  }
}

/** The union of a contract's events. */
export function eventTypeOf({ exports }: Entry, imports: Imports): Declaration {
  const type = `${imports.type(CORE, 'EventOf')}<${exports.spec}['events']>`
  return { kind: 'type', name: exports.event, docs: `Any event of ${exports.main}, told apart by \`name\`.`, type }
}

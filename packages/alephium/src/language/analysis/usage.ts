import type { CheckedUnit } from '../check/units.js'
import type { Item } from '../emit/code.js'
import type { EmittedMethod } from '../emit/methods.js'
import { calleesInNodeOrder } from '../resolve/node-order.js'
import type { Usage } from '../syntax/tree.js'

/** What a method's instructions do with assets and fields. */
type Deed = 'spends' | 'receives' | 'namesSelf' | 'moves' | 'updates'

const DEEDS: Readonly<Partial<Record<Item['op'], Deed>>> = {
  TransferAlphFromSelf: 'spends',
  TransferTokenFromSelf: 'spends',
  DestroySelf: 'spends',
  TransferAlphToSelf: 'receives',
  TransferTokenToSelf: 'receives',
  SelfAddress: 'namesSelf',
  ApproveAlph: 'moves',
  ApproveToken: 'moves',
  TransferAlph: 'moves',
  TransferToken: 'moves',
  BurnToken: 'moves',
  StoreMutField: 'updates',
  StoreMutFieldByIndex: 'updates',
  MigrateWithFields: 'updates',
}

interface Rule {
  readonly broken: (usage: Usage, does: (...deeds: Deed[]) => boolean) => boolean
  readonly complaint: string
  readonly hint: string
}

const RULES: readonly Rule[] = [
  {
    broken: (usage, does) => usage.assetsInContract === true && !does('spends', 'receives', 'namesSelf'),
    complaint: "has `assetsInContract`, but does not use the contract's assets",
    hint: 'Remove it, or write `assetsInContract = enforced`',
  },
  {
    broken: (usage, does) => !usage.assetsInContract && does('spends'),
    complaint: "spends the contract's assets without saying so",
    hint: 'Add `@using(assetsInContract = true)`',
  },
  {
    broken: (usage, does) => usage.payToContractOnly && !does('receives', 'namesSelf'),
    complaint: 'has `payToContractOnly`, but pays the contract nothing',
    hint: 'Remove it',
  },
  {
    broken: (usage, does) => !usage.assetsInContract && !usage.payToContractOnly && does('receives'),
    complaint: 'pays the contract without saying so',
    hint: 'Add `payToContractOnly = true` or `assetsInContract = true` to its `@using`',
  },
  {
    broken: (usage, does) => !usage.preapprovedAssets && does('receives'),
    complaint: 'pays the contract, but has no approved assets to pay with',
    hint: 'Add `preapprovedAssets = true` to its `@using`',
  },
  {
    broken: (usage, does) =>
      !usage.preapprovedAssets && !usage.assetsInContract && !usage.payToContractOnly && does('moves'),
    complaint: 'moves assets, but has none',
    hint: 'Add `@using(preapprovedAssets = true)` or `@using(assetsInContract = true)`',
  },
]

/** Holds each function's `@using` against its instructions, as they are before inline calls are expanded. */
export function checkUsage({ unit, bodies, report, warnings }: CheckedUnit, methods: readonly EmittedMethod[]): void {
  for (const { name, instructions } of methods) {
    const linked = unit.functions.get(name)
    if (!linked) continue
    const { syntax } = linked
    const deeds = new Set(instructions.map(({ op }) => DEEDS[op]))
    const updates = deeds.has('updates') || bodies.get(linked)?.effects.updatesMap === true
    if (updates !== syntax.usage.updateFields) {
      warnings.add(updates ? 'undeclared-update' : 'needless-update', unit.name, syntax.name)
    }
    const rule = RULES.find(({ broken }) => broken(syntax.usage, (...some) => some.some((deed) => deeds.has(deed))))
    if (rule) report.error('asset-usage', `\`${name}\` ${rule.complaint}`, syntax, rule.hint)
  }
}

type Access = 'assets' | 'payments' | undefined

/**
 * Gives a contract's methods the access to its assets that the inline functions expanded into them need. On the
 * node, full access wins over the rest; otherwise the callee that it happens to look at last decides.
 */
export function withInlinedAccess({ unit, bodies }: CheckedUnit, methods: readonly EmittedMethod[]): EmittedMethod[] {
  const inline = (name: string): boolean => unit.functions.get(name)?.syntax.inline === true
  const known = new Map<string, Access>()
  const callsOf = (name: string): Iterable<string> => {
    const linked = unit.functions.get(name)
    return (linked && bodies.get(linked)?.effects.calls) ?? []
  }
  const accessOf = (name: string): Access => {
    const usage = unit.functions.get(name)?.syntax.usage
    if (usage?.assetsInContract) return 'assets'
    if (usage?.payToContractOnly) return 'payments'
    if (known.has(name)) return known.get(name)
    known.set(name, undefined)
    const callees = new Set(callsOf(name))
    for (const callee of callees) if (inline(callee)) for (const further of callsOf(callee)) callees.add(further)
    const needs = calleesInNodeOrder([...callees])
      .filter(inline)
      .map(accessOf)
    const access = needs.includes('assets') ? 'assets' : needs.at(-1)
    known.set(name, access)
    return access
  }
  return methods.map((method) => {
    const access = inline(method.name) ? undefined : accessOf(method.name)
    if (access === 'assets') return { ...method, useContractAssets: true }
    return access === 'payments' ? { ...method, usePayToContractOnly: true } : method
  })
}

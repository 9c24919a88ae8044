import { isRecord } from '@quoin/core/adapter'
import { type Diagnostic, diagnose, type Files, joinPath, readSource, Source } from '@quoin/core/engine'
import { quote } from '@quoin/serialization'
import type { Epoch } from '@quoin/serialization/clarity/internal'
import { FAILSAFE_SCHEMA, load, YAMLException } from 'js-yaml'
import { contractIdOf, principalOf } from './ids.js'
import { epochOf } from './manifest.js'
import { settingText, type Table } from './toml.js'

type Action =
  /** `args` are Clarity expressions. */
  | {
      readonly kind: 'call'
      readonly sender: string
      readonly contract: string
      readonly function: string
      readonly args: readonly string[]
    }
  | { readonly kind: 'transfer'; readonly sender: string; readonly recipient: string; readonly amount: string }

/** A transaction that a user added to the simnet plan. It follows the deploys of the batch with that id and epoch. */
export type PlanStep = Action & { readonly batch: number; readonly epoch: Epoch | null }

/** The kinds of step that are not deploys. Clarinet derives the deploys from the manifest anew, and so does Quoin. */
const ADDED_STEP = /emulated-contract-call|stx-transfer/

function readAction(kind: unknown, fields: Table): Action | undefined {
  const text = (key: string) => settingText(fields[key] ?? '')
  if (kind === 'emulated-contract-call') {
    const [sender, contract] = [principalOf(text('emulated-sender')), contractIdOf(text('contract-id'))]
    const { method, parameters = [] } = fields
    if (!sender || !contract || typeof method !== 'string' || !Array.isArray(parameters)) return undefined
    return { kind: 'call', sender, contract, function: method, args: parameters.map(settingText) }
  }
  const [sender, recipient, amount] = [
    principalOf(text('expected-sender')),
    principalOf(text('recipient')),
    text('mstx-amount'),
  ]
  return sender && recipient && /^\d+$/.test(amount) ? { kind: 'transfer', sender, recipient, amount } : undefined
}

const tablesIn = (value: unknown): Table[] => (Array.isArray(value) ? value.filter(isRecord) : [])

/** The calls and transfers of deployments/default.simnet-plan.yaml. */
export function readPlanSteps(files: Files, root: string, diagnostics: Diagnostic[]): PlanStep[] {
  const source = readSource(files, joinPath(root, 'deployments/default.simnet-plan.yaml'))
  if (!(source instanceof Source) || !ADDED_STEP.test(source.text)) return []
  const refuse = (message: string, start = 0): [] => {
    diagnostics.push(diagnose('error', 'invalid-plan', message, { source, start, end: start + 1 }))
    return []
  }
  let content: unknown
  try {
    // Every scalar stays text, so that no amount is rounded and `0x00` is not read as a number.
    content = load(source.text, { schema: FAILSAFE_SCHEMA })
  } catch (thrown) {
    return thrown instanceof YAMLException
      ? refuse(thrown.reason, thrown.mark?.position)
      : refuse('The plan nests too deeply')
  }
  const batches = tablesIn(isRecord(content) && isRecord(content.plan) ? content.plan.batches : [])
  return batches.flatMap(({ id, epoch, transactions }) =>
    tablesIn(transactions).flatMap((transaction) => {
      // Newer plans name the kind in a field, and older ones nest the fields under it.
      const kind = settingText(transaction['transaction-type'] ?? Object.keys(transaction)[0])
      if (!ADDED_STEP.test(kind)) return []
      const nested = transaction[kind]
      const action = readAction(kind, isRecord(nested) ? nested : transaction)
      if (!action)
        return refuse(`A ${quote(kind)} of batch ${quote(settingText(id))} is malformed`, source.text.indexOf(kind))
      return { ...action, batch: Number(id) || 0, epoch: epochOf(epoch) ?? null }
    }),
  )
}

import { toHex } from '@quoin/serialization'
import type { Value, ValueType } from '@quoin/serialization/ralph/internal'
import { didYouMean, type Range, type Report, reject } from '../report.js'
import { expression } from './expressions.js'
import type { Scanner } from './scanner.js'
import type { Name, Usage } from './tree.js'

interface Setting extends Range {
  readonly name: Name
  readonly value: Value | 'enforced'
}

export interface Annotation extends Range {
  readonly name: Name
  readonly settings: readonly Setting[]
}

const RULE = 'invalid-annotation'
const MAX_METHOD_INDEX = 255
const USAGE_KEYS = [
  'preapprovedAssets',
  'assetsInContract',
  'payToContractOnly',
  'checkExternalCaller',
  'updateFields',
  'methodIndex',
]

function setting(scanner: Scanner): Setting {
  const name = scanner.name()
  const { at } = name
  scanner.expect('=')
  if (name.text === 'assetsInContract' && scanner.take('enforced')) {
    return { at, end: scanner.end, name, value: 'enforced' }
  }
  const value = expression(scanner)
  if (value.kind !== 'literal') reject(RULE, 'An annotation takes only literals', value)
  return { at, end: scanner.end, name, value: value.value }
}

export function annotations(scanner: Scanner): Annotation[] {
  const found: Annotation[] = []
  for (let { at } = scanner; scanner.take('@'); at = scanner.at) {
    const name = scanner.name()
    const settings = scanner.take('(') ? scanner.separated(setting) : []
    if (settings.length > 0) scanner.expect(')')
    found.push({ at, end: scanner.end, name, settings })
  }
  return found
}

export function allowOnly(report: Report, given: readonly Annotation[], names: readonly string[], on: string): void {
  for (const annotation of given) {
    if (names.includes(annotation.name.text)) continue
    const hint = `It takes ${names.map((name) => `\`@${name}\``).join(' and ')}`
    report.error(RULE, `\`@${annotation.name.text}\` does not apply to ${on}`, annotation, hint)
  }
}

/** The one annotation of this name, once its keys are checked. */
export function find(
  report: Report,
  given: readonly Annotation[],
  name: string,
  keys: readonly string[],
): Annotation | undefined {
  const [first, second] = given.filter((annotation) => annotation.name.text === name)
  if (!first) return undefined
  if (second) report.error(RULE, `\`@${name}\` is given twice`, first, 'Put all its keys into one')
  const seen = new Set<string>()
  for (const { text } of first.settings.map((one) => one.name)) {
    if (seen.has(text)) report.error(RULE, `\`${text}\` is given twice`, first)
    if (!keys.includes(text)) {
      const hint = didYouMean(text, () => keys)
      report.error(RULE, `\`@${name}\` has no key \`${text}\` here`, first, hint)
    }
    seen.add(text)
  }
  return first
}

function settingOf(annotation: Annotation | undefined, key: string): Setting | undefined {
  return annotation?.settings.find(({ name }) => name.text === key)
}

function typedValue(report: Report, found: Setting | undefined, type: ValueType): Value | undefined {
  if (!found) return undefined
  if (found.value !== 'enforced' && found.value.type === type) return found.value
  report.error(RULE, `\`${found.name.text}\` takes a ${type}`, found)
  return undefined
}

export function flag(report: Report, annotation: Annotation | undefined, key: string): boolean | undefined {
  const value = typedValue(report, settingOf(annotation, key), 'Bool')
  return value?.type === 'Bool' ? value.value : undefined
}

function methodIndex(report: Report, found: Setting | undefined): number | undefined {
  const value = typedValue(report, found, 'U256')
  // The node passes over an index that does not fit into 31 bits.
  if (!found || value?.type !== 'U256' || value.value >= 2n ** 31n) return undefined
  if (value.value > MAX_METHOD_INDEX) report.error(RULE, `A method index is at most ${MAX_METHOD_INDEX}`, found)
  return Number(value.value)
}

export function usageOf(report: Report, given: readonly Annotation[], preapprovedByDefault: boolean): Usage {
  const using = find(report, given, 'using', USAGE_KEYS)
  const enforced = settingOf(using, 'assetsInContract')?.value === 'enforced'
  return {
    methodIndex: methodIndex(report, settingOf(using, 'methodIndex')),
    preapprovedAssets: flag(report, using, 'preapprovedAssets') ?? preapprovedByDefault,
    assetsInContract: enforced ? 'enforced' : (flag(report, using, 'assetsInContract') ?? false),
    payToContractOnly: flag(report, using, 'payToContractOnly') ?? false,
    checkExternalCaller: flag(report, using, 'checkExternalCaller'),
    updateFields: flag(report, using, 'updateFields') ?? false,
  }
}

/** An interface's standard id, in hex. */
export function stdIdOf(report: Report, given: readonly Annotation[]): string | undefined {
  const std = find(report, given, 'std', ['id'])
  const id = typedValue(report, settingOf(std, 'id'), 'ByteVec')
  if (!std || id?.type !== 'ByteVec') return undefined
  if (id.value.length === 0) report.error(RULE, 'A standard id cannot be empty', std)
  return toHex(id.value)
}

import { type Diagnostic, Source } from '@quoin/core/engine'
import { type Epoch, formatType } from '@quoin/serialization/clarity/internal'
import type { CostMeter } from '../../costs/index.js'
import { type Analysis, analyze } from '../analyze.js'
import type { Program } from '../program.js'
import { type ClarityVersion, defaultVersion } from '../versions.js'

export const DEPLOYER = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM'

export interface Setting {
  readonly epoch?: Epoch
  readonly version?: ClarityVersion
  /** Contracts that are deployed first, by name, in order. */
  readonly deployed?: Readonly<Record<string, string>>
  readonly meter?: CostMeter
}

/** Analyses `text` as the contract `subject`. */
export function check(text: string, setting: Setting = {}): Analysis {
  const { epoch = 4, version = defaultVersion(epoch), deployed = {}, meter } = setting
  const programs = new Map<string, Program>()
  const request = (name: string, content: string) => ({
    id: `${DEPLOYER}.${name}`,
    source: new Source(`${name}.clar`, content),
    version,
    epoch,
    contracts: (id: string) => programs.get(id),
  })
  for (const [name, content] of Object.entries(deployed)) {
    const program = passed(analyze(request(name, content)))
    programs.set(program.id, program)
  }
  return analyze({ ...request('subject', text), ...(meter && { meter }) })
}

function passed(analysis: Analysis): Program {
  if (analysis.ok) return analysis.program
  throw new Error(analysis.diagnostics.map(({ message }) => message).join('\n'))
}

export function programOf(text: string, setting?: Setting): Program {
  return passed(check(text, setting))
}

/** Errors, or for a contract that passes, what would fail as it runs. */
export function diagnosticsOf(text: string, setting?: Setting): readonly Diagnostic[] {
  const analysis = check(text, setting)
  return analysis.ok ? analysis.findings() : analysis.diagnostics
}

export function codesOf(text: string, setting?: Setting): string[] {
  return diagnosticsOf(text, setting).map(({ code }) => code)
}

/** The type of an expression, as Clarity text. */
export function typeOf(expression: string, setting?: Setting): string | undefined {
  const type = programOf(`(define-constant subject ${expression})`, setting).constants.get('subject')?.type
  return type && formatType(type)
}

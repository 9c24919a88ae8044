import type { Abi, AbiType } from '@quoin/core/adapter'
import type { Project, ProjectContract } from '@quoin/core/engine'

export const uint: AbiType = { kind: 'int', signed: false, bits: 128 }
export const stacks = { package: '@quoin/stacks' }

/** A contract with only the members that a test names. */
export function contract(
  name: string,
  members: Partial<Abi> = {},
  rest: Partial<ProjectContract> = {},
): ProjectContract {
  const empty = { functions: [], events: [], errors: [], constants: [], state: [], assets: [], fields: [] }
  const abi: Abi = { name, chain: 'stacks', kind: 'contract', ...empty, ...members }
  return { name, file: `${name}.clar`, abi, native: null, code: { source: '(ok u1)' }, dependsOn: [], ...rest }
}

export function project(...contracts: ProjectContract[]): Project {
  return { chain: 'stacks', root: '.', contracts, diagnostics: [] }
}

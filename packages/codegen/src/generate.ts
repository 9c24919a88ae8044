import { assertNoErrors, type Chain, type OutputFile, type Project } from '@quoin/core/engine'
import { type Deployments, projectModules } from './modules/project.js'
import { planNames } from './plan.js'

export interface GenerateOptions {
  /** Addresses by network and contract name. They are exported as `deployments`. */
  readonly deployments?: Deployments
}

/**
 * The TypeScript modules for a project's contracts. The same project always gives the same text.
 * Throws `COMPILE_FAILED` if the project has errors, since its clients would be incomplete.
 */
export async function generateClients(
  chain: Pick<Chain, 'package'>,
  project: Project,
  { deployments = {} }: GenerateOptions = {},
): Promise<OutputFile[]> {
  assertNoErrors(project.diagnostics)
  // ts-morph takes longer to load than most projects take to compile.
  const { emit } = await import('./syntax/emit.js')
  return emit(projectModules(planNames(project, chain.package), deployments))
}

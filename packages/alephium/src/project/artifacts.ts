import type { Json } from '@quoin/core/adapter'
import { joinPath, type OutputFile, type Project } from '@quoin/core/engine'
import type { ContractResult, FunctionResult, GlobalsResult, InterfaceResult, ScriptResult } from './results.js'

export const STRUCTS_FILE = 'structs.ral.json'
export const CONSTANTS_FILE = 'constants.ral.json'

/** A Ralph project's `settings`: what its artifacts need beyond the contracts. */
export type ProjectSettings = {
  readonly globals: GlobalsResult
  /** The folder of each contract's artifact, within the output. */
  readonly folders: Readonly<Record<string, string>>
}

function functionJson({ name, paramNames, paramTypes, paramIsMutable, returnTypes }: FunctionResult): Json {
  return { name, paramNames, paramTypes, paramIsMutable, returnTypes }
}

function artifactJson(result: ContractResult | ScriptResult): Json {
  const { version, name, fields: fieldsSig } = result
  const functions = result.functions.map(functionJson)
  if ('bytecodeTemplate' in result)
    return { version, name, bytecodeTemplate: result.bytecodeTemplate, fieldsSig, functions }
  const { bytecode, codeHash, events: eventsSig, constants, enums, maps, stdInterfaceId } = result
  const optional = { ...(maps && { mapsSig: maps }), ...(stdInterfaceId !== undefined && { stdInterfaceId }) }
  return { version, name, bytecode, codeHash, fieldsSig, eventsSig, functions, constants, enums, ...optional }
}

const file = (path: string, json: Json): OutputFile => ({ path, content: JSON.stringify(json, null, 2) })

/** The .ral.json files that @alephium/web3 loads, laid out and formatted as @alephium/cli writes them. */
export function artifacts(project: Project): OutputFile[] {
  // Core holds a chain's own data as plain JSON. `loadProject` put these types there.
  const { globals, folders } = (project.settings ?? { globals: {}, folders: {} }) as ProjectSettings
  const { structs = [], constants = [], enums = [] } = globals
  const own = project.contracts.flatMap(({ name, native }) => {
    const result = native as ContractResult | ScriptResult | InterfaceResult
    return 'fields' in result ? file(joinPath(folders[name] ?? '.', `${name}.ral.json`), artifactJson(result)) : []
  })
  const named = { ...(constants.length > 0 && { constants }), ...(enums.length > 0 && { enums }) }
  return [
    ...own,
    ...(structs.length > 0 ? [file(STRUCTS_FILE, structs)] : []),
    ...(constants.length + enums.length > 0 ? [file(CONSTANTS_FILE, named)] : []),
  ]
}

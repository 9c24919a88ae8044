import {
  diagnose,
  type Files,
  type OutputFile,
  type Project,
  type ProjectContract,
  pathFromRoot,
} from '@quoin/core/engine'
import type { Epoch } from '@quoin/serialization/clarity/internal'
import { calleesOf } from '../language/abi/callees.js'
import { abiOf } from '../language/abi/from-source.js'
import { contractInterface } from '../language/interface.js'
import type { ClarityVersion } from '../language/versions.js'
import type { CheckedUnit } from './check.js'
import { nameIn } from './ids.js'
import { readInterfaceFile } from './interface-file.js'
import { type LoadOptions, readProject } from './read.js'

/** An artifact's `code`. */
type ClarityCode = {
  readonly format: 1
  readonly source: string
  readonly version: ClarityVersion
  readonly epoch: Epoch
  /** From the project's root, for messages and coverage. */
  readonly file: string
}

/** A name for each contract: its own, unless a contract of the project or an earlier requirement has that. */
function uniqueNames(units: readonly CheckedUnit[]): Map<string, string> {
  const names = new Map<string, string>()
  const taken = new Set<string>()
  for (const { id } of [...units.filter(({ role }) => role === 'own'), ...units.filter(({ role }) => role !== 'own')]) {
    names.set(id, taken.has(nameIn(id)) ? id : nameIn(id))
    taken.add(nameIn(id))
  }
  return names
}

function describe(root: string, all: readonly CheckedUnit[]): ProjectContract[] {
  const units = all.filter(({ role }) => role !== 'boot')
  const names = uniqueNames(units)
  const programs = new Map(all.map(({ id, program }) => [id, program]))
  const named = (ids: readonly string[]) => ids.flatMap((id) => names.get(id) ?? [])
  return units.map(({ id, source, version, epoch, role, program, needs }) => {
    const name = names.get(id) ?? id
    const calls = named(calleesOf(program, programs).map((callee) => callee.id)).sort()
    const code: ClarityCode = { format: 1, source: source.text, version, epoch, file: pathFromRoot(root, source.path) }
    return {
      name,
      file: source.path,
      abi: { ...abiOf(program), name, calls },
      native: contractInterface(program),
      code,
      dependsOn: named(needs),
      ...(role === 'requirement' && { address: id }),
    }
  })
}

/** Reads a Clarinet project, `.clar` files or interface files. It throws only for options that are wrong. */
export function loadProject(files: Files, paths: readonly string[], options?: LoadOptions): Project {
  const { root, units, interfaces, settings, missing, ...read } = readProject(files, paths, options)
  const contracts = describe(root, units)
  const diagnostics = [...read.diagnostics]
  for (const path of interfaces) {
    const contract = readInterfaceFile(files, path)
    const twin = 'abi' in contract ? contracts.find(({ name }) => name === contract.name) : undefined
    if (!('abi' in contract)) diagnostics.push(contract)
    else if (!twin) contracts.push(contract)
    // Source says more than the interface that was compiled from it.
    else if (!twin.code)
      diagnostics.push(diagnose('error', 'duplicate-contract', `${twin.file} has the same name`, path))
  }
  const deployer = settings.accounts.find(({ name }) => name === 'deployer')?.address
  return { chain: 'stacks', root, contracts, diagnostics, missing, settings, ...(deployer && { deployer }) }
}

/** Each contract's interface, as a node would give it. */
export function artifacts({ contracts }: Project): OutputFile[] {
  return contracts.map(({ name, address, native }) => ({
    path: `${address ?? name}.json`,
    content: `${JSON.stringify(native, null, 2)}\n`,
  }))
}

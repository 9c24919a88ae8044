import { toHex } from '@quoin/serialization'
import { encodeContract, formatAddress, hash, type Value } from '@quoin/serialization/ralph/internal'
import { DIFF_DELETE, DIFF_INSERT, diffMain } from 'diff-match-patch-es'
import { inMethodOrder } from '../language/emit/methods.js'
import { type CompiledUnit, contractOf, type EmittedMethod, templateOf } from '../language/index.js'
import type { Globals } from '../language/resolve/globals.js'
import type { Unit } from '../language/resolve/link.js'
import { signatureOf } from '../language/resolve/program.js'
import type { EnumMember, FunctionSyntax, Parameter } from '../language/syntax/tree.js'
import {
  type ContractResult,
  type EnumResult,
  type EventResult,
  type FieldsResult,
  type FunctionResult,
  type GlobalsResult,
  type InterfaceResult,
  NODE_VERSION,
  type ScriptResult,
  STD_ID_FIELD,
  type ValueJson,
} from './results.js'

function valueJson({ type, value }: Value): ValueJson {
  if (type === 'Bool') return { type, value }
  return { type, value: type === 'ByteVec' ? toHex(value) : type === 'Address' ? formatAddress(value) : `${value}` }
}

function describeEnum(name: string, members: readonly EnumMember[]): EnumResult {
  return { name, fields: members.map((member) => ({ name: member.name.text, value: valueJson(member.value) })) }
}

function describeFields(globals: Globals, fields: readonly Parameter[]): FieldsResult {
  return {
    names: fields.map(({ name }) => name.text),
    types: fields.map(({ type }) => globals.type(type).name),
    isMutable: fields.map(({ mutable }) => mutable),
  }
}

function describeFunction(globals: Globals, syntax: FunctionSyntax): FunctionResult {
  const { names, types, isMutable } = describeFields(globals, syntax.parameters)
  const { result } = signatureOf(globals, syntax)
  const results = result.kind === 'struct' && result.isTuple ? result.fields.map(({ type }) => type) : [result]
  return {
    name: syntax.name.text.replace('!', ''),
    usePreapprovedAssets: syntax.usage.preapprovedAssets,
    useAssetsInContract: syntax.usage.assetsInContract !== false,
    isPublic: syntax.isPublic,
    paramNames: names,
    paramTypes: types,
    paramIsMutable: isMutable,
    returnTypes: syntax.result ? results.map(({ name }) => name) : [],
  }
}

function describeFunctions(globals: Globals, unit: Unit): FunctionResult[] {
  return inMethodOrder(unit.functions.values()).map(({ syntax }) => describeFunction(globals, syntax))
}

function describeEvents(globals: Globals, { events }: Unit): EventResult[] {
  return events.map(({ name, fields }) => {
    const { names, types } = describeFields(globals, fields)
    return { name: name.text, fieldNames: names, fieldTypes: types }
  })
}

/** How to get debug code from release code: `=n` keeps n characters, `-n` drops n, `+text` inserts. */
function debugPatch(release: string, debug: string): string {
  if (release === debug) return ''
  return diffMain(release, debug)
    .map(([change, text]) =>
      change === DIFF_INSERT ? `+${text}` : `${change === DIFF_DELETE ? '-' : '='}${text.length}`,
    )
    .join('')
}

/** A unit's result, with the debug code that the result gives only as a patch. */
export interface Described<Result> {
  readonly result: Result
  readonly debug: string
}

export function describeContract(compiled: CompiledUnit): Described<ContractResult> {
  const { unit, members, program } = compiled.checked
  const encode = (methods: readonly EmittedMethod[]) => {
    const bytes = encodeContract(contractOf(compiled, methods))
    return { bytecode: toHex(bytes), codeHash: toHex(hash(bytes)) }
  }
  const release = encode(compiled.release)
  const debug = compiled.debug === compiled.release ? release : encode(compiled.debug)
  const declared = describeFields(program.globals, unit.fields)
  const { stdId } = unit
  const withStdId = {
    names: [...declared.names, STD_ID_FIELD],
    types: [...declared.types, 'ByteVec'],
    isMutable: [...declared.isMutable, false],
  }
  const mapNames = unit.maps.map(({ name }) => name.text)
  const maps = { names: mapNames, types: mapNames.map((name) => members.get(name)?.type.name ?? '') }
  const result = {
    version: NODE_VERSION,
    name: unit.name,
    bytecode: release.bytecode,
    bytecodeDebugPatch: debugPatch(release.bytecode, debug.bytecode),
    codeHash: release.codeHash,
    codeHashDebug: debug.codeHash,
    fields: stdId === undefined ? declared : withStdId,
    functions: describeFunctions(program.globals, unit),
    constants: unit.constants.flatMap(({ name }) => {
      const storage = members.get(name.text)?.storage
      return storage?.kind === 'constant' ? { name: name.text, value: valueJson(storage.value) } : []
    }),
    enums: unit.enums.map((one) => describeEnum(one.name, one.members)),
    events: describeEvents(program.globals, unit),
    warnings: compiled.warnings.map(({ nodeText }) => nodeText),
    ...(mapNames.length > 0 && { maps }),
    ...(stdId !== undefined && { stdInterfaceId: stdId }),
  }
  return { result, debug: debug.bytecode }
}

export function describeScript(compiled: CompiledUnit): Described<ScriptResult> {
  const { unit, program } = compiled.checked
  const release = templateOf(compiled.release)
  const debug = compiled.debug === compiled.release ? release : templateOf(compiled.debug)
  const result = {
    version: NODE_VERSION,
    name: unit.name,
    bytecodeTemplate: release,
    bytecodeDebugPatch: debugPatch(release, debug),
    fields: describeFields(program.globals, unit.fields),
    functions: describeFunctions(program.globals, unit),
    warnings: compiled.warnings.map(({ nodeText }) => nodeText),
  }
  return { result, debug }
}

export function describeInterface(globals: Globals, unit: Unit): InterfaceResult {
  return {
    version: NODE_VERSION,
    name: unit.name,
    functions: describeFunctions(globals, unit),
    events: describeEvents(globals, unit),
    ...(unit.stdId !== undefined && { stdInterfaceId: unit.stdId }),
  }
}

/** As on the node, a list that would be empty is left out. */
export function describeGlobals(globals: Globals): GlobalsResult {
  const structs = globals.structDefinitions.map(({ name, fields }) => {
    const { names, types, isMutable } = describeFields(globals, fields)
    return { name: name.text, fieldNames: names, fieldTypes: types, isMutable }
  })
  const constants = [...globals.constantDefinitions.keys()].flatMap((name) => {
    const value = globals.constants.get(name)?.value
    return value ? { name, value: valueJson(value) } : []
  })
  const enums = [...globals.enums].map(([name, { members }]) => describeEnum(name, members))
  return {
    ...(structs.length > 0 && { structs }),
    ...(constants.length > 0 && { constants }),
    ...(enums.length > 0 && { enums }),
  }
}

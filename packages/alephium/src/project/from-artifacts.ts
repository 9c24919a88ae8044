import {
  baseName,
  type Diagnostic,
  diagnose,
  type Files,
  joinPath,
  parentPath,
  readSource,
  Source,
} from '@quoin/core/engine'
import { fromHex, QuoinError, toHex } from '@quoin/serialization'
import { type Contract, decodeContract, hash } from '@quoin/serialization/ralph/internal'
import { abiOf, contractsIn, type Description, type Notes } from './abi.js'
import {
  JsonValue,
  readConstant,
  readEnum,
  readEvent,
  readFields,
  readFunction,
  readMaps,
  readStruct,
} from './artifact-schema.js'
import { CONSTANTS_FILE, STRUCTS_FILE } from './artifacts.js'
import type { RalphCode } from './code.js'
import type { Contents, Entry } from './from-sources.js'
import { type Layout, relativePath } from './layout.js'
import type { ContractResult, GlobalsResult, ScriptResult } from './results.js'
import { invalidArtifact, Signatures } from './signatures.js'

/** How many folders above an artifact the project's structs and constants are looked for. */
const MAX_FOLDERS_UP = 8

function commonPart(json: JsonValue) {
  return {
    version: json.at('version').text(),
    name: json.at('name').name(),
    bytecodeDebugPatch: '',
    fields: readFields(json.at('fieldsSig')),
    functions: json.at('functions').list(readFunction),
    warnings: [],
  }
}

/** A struct that is missing would pass for a contract's name, and its values would be encoded wrongly. The bytecode tells. */
function checkSizes(
  { fields, functions }: Pick<ContractResult, 'fields' | 'functions'>,
  code: Contract,
  signatures: Signatures,
): void {
  const check = (what: string, types: readonly string[], counted: number): void => {
    const size = types.reduce((total, type) => total + signatures.shape(type).mutability.length, 0)
    if (size === counted) return
    throw invalidArtifact(
      `The types of ${what} hold ${size} values, but the bytecode has ${counted}. Is ${STRUCTS_FILE} missing?`,
    )
  }
  check('the fields', fields.types, code.fieldLength)
  for (const [index, { argsLength, returnLength }] of code.methods.entries()) {
    const described = functions[index]
    if (!described) throw invalidArtifact(`The bytecode has ${code.methods.length} methods, but fewer are described`)
    check(`the parameters of \`${described.name}\``, described.paramTypes, argsLength)
    check(`the results of \`${described.name}\``, described.returnTypes, returnLength)
  }
}

function readContract(json: JsonValue, signatures: Signatures): { result: ContractResult; code: RalphCode } {
  const common = commonPart(json)
  const bytecode = json.at('bytecode').hex()
  const codeHash = json.at('codeHash').hex()
  const bytes = fromHex(bytecode)
  if (toHex(hash(bytes)) !== codeHash) json.at('codeHash').fail('the hash of `bytecode`')
  const decoded = decodeContract(bytes, { lenient: true })
  checkSizes(common, decoded, signatures)
  const [maps, stdId] = [json.at('mapsSig'), json.at('stdInterfaceId')]
  const result = {
    ...common,
    bytecode,
    codeHash,
    codeHashDebug: codeHash,
    // Inline functions are listed last, and have no method.
    functions: common.functions.map((one, index) => ({
      ...one,
      usePreapprovedAssets: decoded.methods[index]?.usePreapprovedAssets ?? false,
      useAssetsInContract: decoded.methods[index]?.useContractAssets ?? false,
      isPublic: decoded.methods[index]?.isPublic ?? false,
    })),
    constants: json.at('constants').listIfAny(readConstant),
    enums: json.at('enums').listIfAny(readEnum),
    events: json.at('eventsSig').list(readEvent),
    ...(!maps.absent && { maps: readMaps(maps) }),
    ...(!stdId.absent && { stdInterfaceId: stdId.hex() }),
  }
  return { result, code: { version: 1, kind: 'contract', bytecode, codeHash } }
}

function readScript(json: JsonValue, signatures: Signatures): { result: ScriptResult; code: RalphCode } {
  const common = commonPart(json)
  const written = json.at('bytecodeTemplate')
  const template = written.text(/^[0-9a-f]{6}[0-9a-f{}]*$/, 'hex with places such as `{0}`')
  const size = common.fields.types.reduce((total, type) => total + signatures.shape(type).mutability.length, 0)
  const hex = template.replace(/\{(\d+)\}/g, (_, slot: string) =>
    Number(slot) < size ? '' : written.fail(`a template of ${size} values. Is ${STRUCTS_FILE} missing?`),
  )
  new JsonValue(hex, written.path).hex()
  // After the count of methods come the first one's visibility and its use of assets.
  const assets = Number.parseInt(template.slice(4, 6), 16) & 3
  const main = {
    isPublic: true,
    usePreapprovedAssets: assets % 2 === 1,
    useAssetsInContract: assets === 1 || assets === 2,
  }
  const functions = common.functions.map((one, index) => (index === 0 ? { ...one, ...main } : one))
  return {
    result: { ...common, functions, bytecodeTemplate: template },
    code: { version: 1, kind: 'script', template },
  }
}

function notesOf({ fields, functions }: Description, signatures: Signatures, globals: GlobalsResult): Notes {
  const types = [...(fields?.types ?? []), ...functions.flatMap((one) => [...one.paramTypes, ...one.returnTypes])]
  const calls = [...new Set(types.flatMap((type) => contractsIn(signatures.shape(type).type)))]
  return { docs: {}, docsOf: () => ({}), globals, errorCodes: new Set(), calls }
}

function nearest(files: Files, folder: string, name: string): string | undefined {
  for (let up = 0, at = folder; up <= MAX_FOLDERS_UP; up++, at = parentPath(at)) {
    if (files.read(joinPath(at, name))) return joinPath(at, name)
  }
  return undefined
}

/** Reads the .ral.json files of @alephium/cli or `quoin compile`. */
export function fromArtifacts(files: Files, { sourceRoot, artifacts }: Layout): Contents {
  const diagnostics: Diagnostic[] = []
  const read = <T>(path: string | undefined, interpret: (json: JsonValue) => T): T | undefined => {
    const source = path === undefined ? undefined : readSource(files, path)
    if (!(source instanceof Source)) return void (source && diagnostics.push(source))
    try {
      return interpret(new JsonValue(JSON.parse(source.text)))
    } catch (error) {
      if (!(error instanceof QuoinError || error instanceof SyntaxError)) throw error
      const message = error instanceof QuoinError ? error.message : `The file is not JSON: ${error.message}`
      return void diagnostics.push(diagnose('error', 'invalid-artifact', message, source.path))
    }
  }
  const shared = (name: string): string | undefined =>
    artifacts.find((path) => baseName(path) === name) ?? nearest(files, sourceRoot, name)
  const structs = read(shared(STRUCTS_FILE), (json) => json.list(readStruct)) ?? []
  const constants = read(shared(CONSTANTS_FILE), (json) => ({
    constants: json.at('constants').listIfAny(readConstant),
    enums: json.at('enums').listIfAny(readEnum),
  }))
  const globals = { structs, ...constants }
  const signatures = new Signatures(structs)

  const own = artifacts.filter((path) => ![STRUCTS_FILE, CONSTANTS_FILE].includes(baseName(path)))
  const entries = own.flatMap((file) => {
    const entry = read(file, (json): Entry => {
      const { result, code } = (json.at('bytecodeTemplate').absent ? readContract : readScript)(json, signatures)
      const abi = abiOf(code.kind, result, signatures, notesOf(result, signatures, globals))
      return { name: result.name, file, folder: parentPath(relativePath(sourceRoot, file)), abi, native: result, code }
    })
    return entry ?? []
  })
  return { entries, globals, diagnostics }
}

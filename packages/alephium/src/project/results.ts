// The node's description of compiled code, which is also what artifacts are made of. These are types rather than
// interfaces so that they count as JSON.

export type ValueJson =
  | { readonly type: 'Bool'; readonly value: boolean }
  | { readonly type: 'I256' | 'U256' | 'ByteVec' | 'Address'; readonly value: string }

export type ConstantResult = { readonly name: string; readonly value: ValueJson }
export type EnumResult = { readonly name: string; readonly fields: readonly ConstantResult[] }
export type MapsResult = { readonly names: readonly string[]; readonly types: readonly string[] }
export type FieldsResult = MapsResult & { readonly isMutable: readonly boolean[] }

export type EventResult = {
  readonly name: string
  readonly fieldNames: readonly string[]
  readonly fieldTypes: readonly string[]
}

export type StructResult = EventResult & { readonly isMutable: readonly boolean[] }

export type FunctionResult = {
  readonly name: string
  /** Artifacts of @alephium/cli leave these three out. The bytecode has them. */
  readonly usePreapprovedAssets?: boolean
  readonly useAssetsInContract?: boolean
  readonly isPublic?: boolean
  readonly paramNames: readonly string[]
  readonly paramTypes: readonly string[]
  readonly paramIsMutable: readonly boolean[]
  readonly returnTypes: readonly string[]
}

type UnitResult = {
  readonly version: string
  readonly name: string
  readonly bytecodeDebugPatch: string
  readonly fields: FieldsResult
  readonly functions: readonly FunctionResult[]
  readonly warnings: readonly string[]
}

export type ScriptResult = UnitResult & { readonly bytecodeTemplate: string }

export type ContractResult = UnitResult & {
  readonly bytecode: string
  readonly codeHash: string
  readonly codeHashDebug: string
  readonly constants: readonly ConstantResult[]
  readonly enums: readonly EnumResult[]
  readonly events: readonly EventResult[]
  readonly maps?: MapsResult
  readonly stdInterfaceId?: string
}

/** The node compiles no interface. This is what one has of a contract's result. */
export type InterfaceResult = Pick<ContractResult, 'version' | 'name' | 'functions' | 'events' | 'stdInterfaceId'>

export type GlobalsResult = {
  readonly structs?: readonly StructResult[]
  readonly constants?: readonly ConstantResult[]
  readonly enums?: readonly EnumResult[]
}

export type ProjectResult = GlobalsResult & {
  readonly contracts: readonly ContractResult[]
  readonly scripts: readonly ScriptResult[]
  readonly warnings?: readonly string[]
  readonly testError?: string
}

/** The version of the node whose compiler Quoin matches. */
export const NODE_VERSION = 'v4.6.0'

/** The hidden last field of a contract that follows a standard. */
export const STD_ID_FIELD = '__stdInterfaceId'

export interface TypedField {
  readonly name: string
  readonly type: string
}

/** Struct definitions by name, as `eth_signTypedData_v4` takes them. */
export type TypeDefinitions = Readonly<Record<string, readonly TypedField[]>>

type Hex = `0x${string}`

export interface Domain {
  readonly name?: string
  readonly version?: string
  readonly chainId?: bigint | number | string
  readonly verifyingContract?: string
  readonly salt?: Uint8Array | Hex
}

/** The item type of `T[]` or `T[n]`, whose last brackets are the outer array. */
type ItemOf<Type extends string> = Type extends `${infer Head}[${infer Rest}`
  ? Rest extends `${infer Size}][${infer Tail}`
    ? `${Head}[${Size}]${ItemOf<`[${Tail}`>}`
    : Head
  : never

/** The TypeScript type of a value of an EIP-712 type. */
export type ValueOf<Types extends TypeDefinitions, Type extends string> = string extends Type
  ? unknown
  : Type extends `${string}]`
    ? readonly ValueOf<Types, ItemOf<Type>>[]
    : Type extends keyof Types
      ? { readonly [Field in Types[Type][number] as Field['name']]: ValueOf<Types, Field['type']> }
      : Type extends 'bool'
        ? boolean
        : Type extends 'string' | 'address'
          ? string
          : Type extends `bytes${string}`
            ? Uint8Array | Hex
            : Type extends `${'u' | ''}int${number}`
              ? bigint | number
              : never

export interface TypedData<Types extends TypeDefinitions = TypeDefinitions, Primary extends string = string> {
  readonly domain?: Domain
  readonly types: Types
  readonly primaryType: Primary & (keyof Types | 'EIP712Domain')
  readonly message: NoInfer<Primary extends 'EIP712Domain' ? unknown : ValueOf<Types, Primary>>
}

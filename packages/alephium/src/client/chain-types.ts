/** An address, or a signer or contract that has one. */
export type Holder = string | { readonly address: string }

type Amount = bigint | number

export interface AssetAmount {
  /** `ALPH`, a token's id, or the contract that issued it. */
  readonly asset: Holder
  readonly amount: Amount
}

interface Attachment extends AssetAmount {
  /** In `send`, the index of the call that gets it. Needed only where several of the calls take assets. */
  readonly call?: number
}

interface ReadOptions {
  /** What `callerAddress!()` gives. It may be a contract. */
  readonly sender?: Holder
  /** Assets of `sender` that the function may use. They need not exist. */
  readonly attach?: readonly AssetAmount[]
}

interface WriteOptions {
  /** The most that the function or script may spend of the signer's, or what a new contract starts with. */
  readonly attach?: readonly Attachment[]
  /** Estimated unless given. All of it is paid for, used or not. */
  readonly gasAmount?: number
  /** In attoALPH. The default is the least that a node takes. */
  readonly gasPrice?: Amount
  /** From 1 to 2: a margin on the estimate, for state that may change before the transaction is mined. */
  readonly gasMultiplier?: number
  /** For a groupless signer: where a script runs or a contract is deployed. */
  readonly group?: number
}

interface DeployOptions {
  /** Issues the contract's token. The contract keeps it, unless `to` is given. */
  readonly issue?: Amount | { readonly amount: Amount; readonly to?: Holder }
  /** Whether to deploy the code that keeps `emit Debug`. The default is to, on a devnet. */
  readonly debug?: boolean
}

export interface ReceiptFields {
  /** In hex. Like `txId`, it is empty where a failure was found before a transaction was built. */
  readonly unsignedTx: string
  /** In hex. Absent for an impersonated sender. */
  readonly signature: string | undefined
  readonly gasAmount: number
  readonly gasPrice: bigint
  /** The addresses of the contracts and map entries that it created and destroyed, in order. */
  readonly created: readonly string[]
  readonly destroyed: readonly string[]
}

/** A contract after a unit test. One that was destroyed has no balance. */
interface TestedContract {
  readonly address: string
  readonly balance: readonly { readonly asset: string; readonly amount: bigint }[]
  /** `get` gives `null` for an entry that is absent. */
  readonly maps: Readonly<Record<string, { get(key: unknown): unknown }>>
}

/** The types that generated clients take from Alephium. */
export interface ChainTypes {
  readonly name: 'alephium'
  readonly cost: { readonly gas: number }
  readonly readOptions: ReadOptions
  readonly writeOptions: WriteOptions
  readonly deployOptions: DeployOptions
  readonly receipt: ReceiptFields
  readonly returnsValues: false
  readonly unitTestResult: TestedContract & {
    readonly contracts: readonly (TestedContract & { readonly fields: Readonly<Record<string, unknown>> })[]
  }
}

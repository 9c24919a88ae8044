import type { Gtv } from '@quoin/serialization/gtv'

interface DeployOptions {
  /** By module and attribute. Each takes the place of the value in chromia.yml. */
  readonly moduleArgs?: Readonly<Record<string, Readonly<Record<string, Gtv>>>>
}

/** The types that generated clients take from Chromia. */
export interface ChainTypes {
  readonly name: 'chromia'
  /** Chromia has no gas. A devnet counts statements, turns of loops and rows read. */
  readonly cost: { readonly steps: number }
  readonly readOptions: object
  readonly writeOptions: object
  readonly deployOptions: DeployOptions
  readonly receipt: object
  readonly returnsValues: true
}

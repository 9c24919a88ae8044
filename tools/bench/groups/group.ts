import type { Row } from '../table.js'
import type { Workspace } from '../workspace.js'

interface Setting {
  readonly workspace: Workspace
  /** The `contracts` folder of an sbtc checkout, with its dependencies installed. */
  readonly sbtc?: string | undefined
  /** A checkout of AlphPad/contracts. */
  readonly alphpad?: string | undefined
  /** A shell command that runs Alephium's reference node on `{port}`. */
  readonly nodeCommand?: string | undefined
  /** A reference node that is running already. */
  readonly nodeUrl?: string | undefined
  /** A program that times the loop on xelis-vm. */
  readonly silexLoop?: string | undefined
}

/** Measures some rows of the table, one after another. */
export type Group = (setting: Setting) => AsyncIterable<Row>

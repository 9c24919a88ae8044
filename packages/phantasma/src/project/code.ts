import type { Artifact } from '@quoin/core/adapter'
import type { Deployable } from '../client/requests.js'
import type { FunctionNative } from '../client/shapes.js'

type Place = readonly [offset: number, start: number, end: number]

/** Where a script's statements, branches and methods are in its source. */
export type SourceMap = {
  readonly file: string
  readonly text: string
  readonly steps: readonly Place[]
  readonly branches: readonly Place[]
  readonly methods: readonly {
    readonly name: string
    readonly place: Place
    readonly parameters: readonly string[]
    readonly native: FunctionNative
  }[]
}

/** An artifact's `code`. Generated modules hold it, so it has a version. */
export type TombCode = Deployable & { readonly version: 1; readonly map?: SourceMap }

export const tombCodeOf = ({ code }: Artifact): TombCode => code as TombCode

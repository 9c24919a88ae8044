import { type Abi, checkOptionNames, type Failure } from '@quoin/core/adapter'
import type { Halt, Journal, Listener } from '@quoin/core/engine'
import { fromHex } from '@quoin/serialization'
import { type Gtv, gtvFromJson, isGtvDict } from '@quoin/serialization/gtv'
import { fromWire } from '../client/values.js'
import type { App } from '../language/app.js'
import { holds, type Type } from '../language/types.js'
import { Structure } from '../project/abi.js'
import { configurationOf, openCode, withModuleArgs } from '../project/code.js'
import { abiOf } from '../project/contracts.js'
import { appStructure, typeStructure } from '../project/structure.js'
import type { ChainSettings, Tracing } from '../vm/context.js'
import { toGtv } from '../vm/gtv.js'
import { type Execution, Machine } from '../vm/machine.js'
import { toText } from '../vm/text.js'
import type { Value } from '../vm/values.js'
import type { Deployment } from './deployment.js'

/** A failed `require` is the program's own refusal. */
export function failureOf({ reason, message }: Pick<Halt, 'reason' | 'message'>): Failure {
  return reason === 'RequireFailed' ? { kind: 'revert', error: message } : { kind: 'halt', reason, message }
}

/** Kinds that a client never sees, and that a trace shows as Rell prints them. */
const isInternal = ({ kind }: Type): boolean =>
  /^(rell\.|(function|range|virtual|object|try_call_result|nothing|guid|signer)$)/.test(kind)

/** One running Rell program. */
export class Blockchain {
  readonly rid: string
  readonly name: string
  readonly app: App
  readonly settings: ChainSettings
  readonly machine: Machine
  #structure: Structure | undefined
  #abi: Abi | undefined

  constructor(rid: string, { name, code, moduleArgs }: Deployment, journal: Journal, stepLimit: number | undefined) {
    const { app, rawConfig } = openCode(code)
    if (isGtvDict(moduleArgs))
      checkOptionNames(Object.fromEntries(moduleArgs), [...app.moduleArgs.keys()], 'moduleArgs')
    this.rid = rid
    this.name = name
    this.app = app
    this.settings = { ...configurationOf(withModuleArgs(rawConfig, moduleArgs)), rid: fromHex(rid), stepLimit }
    this.machine = new Machine(app, this.settings, journal)
  }

  get abi(): Abi {
    this.#abi ??= abiOf(this.name, this.app)
    return this.#abi
  }

  #present(type: Type, value: Value): unknown {
    if (value === undefined || value === null) return value
    if (holds(type, isInternal)) return toText(type, value)
    this.#structure ??= new Structure(appStructure(this.app))
    return fromWire(this.#structure.type(typeStructure(type)), toGtv(type, value))
  }

  #tracing(listener: Listener): Tracing {
    return {
      listener: {
        ...listener,
        exit: (result, cost) => {
          const { failure } = result
          listener.exit?.(failure?.kind === 'halt' ? { failure: failureOf(failure) } : result, cost)
        },
      },
      contract: this.name,
      address: this.rid,
      outline: () => this.app.outline,
      present: (type, value) => this.#present(type, value),
    }
  }

  /** A trace has one root, so what is no single call gets a frame named `root` around it. */
  traced<T>(
    listener: Listener | undefined,
    root: string | undefined,
    run: (tracing?: Tracing) => Execution<T>,
  ): Execution<T> {
    if (!listener) return run()
    const tracing = this.#tracing(listener)
    if (root === undefined) return run(tracing)
    listener.enter?.(
      { contract: this.name, address: this.rid, function: root, args: {}, outline: tracing.outline },
      { steps: 0 },
    )
    const execution = run(tracing)
    listener.exit?.(execution.status === 'halt' ? { failure: failureOf(execution.halt) } : {}, execution.cost)
    return execution
  }

  /** Also answers the one query that every Rell blockchain has. */
  query(name: string, args: ReadonlyMap<string, Gtv>, listener: Listener | undefined): Execution<Gtv> {
    if (name !== 'rell.get_app_structure') return this.machine.query(name, args, listener && this.#tracing(listener))
    return {
      status: 'success',
      value: gtvFromJson(JSON.stringify(appStructure(this.app))),
      cost: { steps: 0 },
      output: [],
    }
  }
}

import type { Constant } from '../language/app.js'
import type { EntityType, StructType } from '../language/types.js'
import type { Context } from './context.js'
import { fromGtv } from './gtv.js'
import { MAX_CALL_DEPTH } from './invoke.js'
import { fail, type Value } from './values.js'

function kept({ environment: { globals } }: Context, key: object, compute: () => Value): Value {
  if (!globals.has(key)) globals.set(key, compute())
  return globals.get(key)
}

export function constantValue(context: Context, constant: Constant): Value {
  return kept(context, constant, () => constant.code().run({ context, slots: [], result: undefined }))
}

/** The rowid of an object. One that another's initial value reads is created then. */
export function objectRow(context: Context, type: EntityType): bigint {
  const { database } = context.environment
  if (!database.table(type).has(0n)) {
    if (++context.depth > MAX_CALL_DEPTH) fail(`The initial value of '${type.name}' depends on itself`)
    database.update(
      context,
      type,
      0n,
      type.attributes().map(({ initial }) => initial?.()({ context, slots: [], result: undefined })),
    )
    context.depth--
  }
  return 0n
}

export function moduleArguments(context: Context, module: string, type: StructType): Value {
  return kept(context, type, () => {
    const given = context.environment.settings.moduleArgs.get(module)
    if (given === undefined && type.attributes().some(({ initial }) => !initial))
      fail(`The configuration has no moduleArgs for '${module}'`, 'InvalidArgument')
    return fromGtv(type, given ?? new Map(), { context, pretty: true, defaults: true })
  })
}

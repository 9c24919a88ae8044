import type { Constant } from '../language/app.js'
import type { StructType } from '../language/types.js'
import type { Context } from './context.js'
import { fromGtv } from './gtv.js'
import { fail, type Value } from './values.js'

function kept({ environment: { globals } }: Context, key: object, compute: () => Value): Value {
  if (!globals.has(key)) globals.set(key, compute())
  return globals.get(key)
}

export function constantValue(context: Context, constant: Constant): Value {
  return kept(context, constant, () => constant.code().run({ context, slots: [], result: undefined }))
}

export function moduleArguments(context: Context, module: string, type: StructType): Value {
  return kept(context, type, () => {
    const given = context.environment.settings.moduleArgs.get(module)
    if (given === undefined && type.attributes().some(({ initial }) => !initial))
      fail(`The configuration has no moduleArgs for '${module}'`, 'InvalidArgument')
    return fromGtv(type, given ?? new Map(), { context, pretty: true })
  })
}

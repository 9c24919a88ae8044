import { failed } from '../errors.js'
import { boolean, optional, record, text } from '../readers.js'
import type { Route, Routes } from '../request.js'

const flag = optional(boolean)

const compilation = record({
  code: text,
  compilerOptions: optional(
    record({
      ignoreUnusedConstantsWarnings: flag,
      ignoreUnusedVariablesWarnings: flag,
      ignoreUnusedFieldsWarnings: flag,
      ignoreUnusedPrivateFunctionsWarnings: flag,
      ignoreUpdateFieldsCheckWarnings: flag,
      ignoreCheckExternalCallerWarnings: flag,
      ignoreUnusedFunctionReturnWarnings: flag,
      skipAbstractContractCheck: flag,
      skipTests: flag,
    }),
  ),
})

/** The compiler is loaded by the first request that needs it. */
function compileWith(name: 'compileProjectRoute' | 'compileContractRoute' | 'compileScriptRoute'): Route {
  return async (request) => {
    const { code, compilerOptions } = request.body(compilation)
    const compiled = (await import('../../project/node-routes.js'))[name](code, compilerOptions)
    if (!compiled.ok) throw failed(compiled.error)
    return compiled.result
  }
}

export const COMPILE_ROUTES: Routes = {
  'POST /contracts/compile-project': compileWith('compileProjectRoute'),
  'POST /contracts/compile-contract': compileWith('compileContractRoute'),
  'POST /contracts/compile-script': compileWith('compileScriptRoute'),
}

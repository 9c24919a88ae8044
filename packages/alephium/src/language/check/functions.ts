import { reject } from '../report.js'
import { isCompound, VOID } from '../resolve/types.js'
import type { FunctionSyntax, Parameter, Statement } from '../syntax/tree.js'
import type { Body, Node } from './checked.js'
import { Context, type UnitContext, unitNamed } from './context.js'
import { checkStatements } from './statements.js'

/** The member under which a script's array or struct parameter is kept. No name in the source can reach it. */
export const hiddenName = (parameter: string): string => `${parameter} (template)`

/** The node checks that a named type exists only where a parameter or field has exactly that type. */
export function checkTypeNames({ program, report }: UnitContext, parameters: readonly Parameter[]): void {
  for (const { type } of parameters) {
    if (type.kind !== 'named' || program.globals.type(type).kind !== 'contract') continue
    report.guard(() => unitNamed(program, type.text, type))
  }
}

function alwaysReturns(body: readonly Statement[] | undefined): boolean {
  const last = body?.at(-1)
  if (last?.kind === 'if') return alwaysReturns(last.otherwise) && last.branches.every((arm) => alwaysReturns(arm.body))
  return (
    last?.kind === 'return' || (last?.kind === 'call' && last.name.text === 'panic!' && !last.object && !last.owner)
  )
}

/** Each function of a script starts by copying the script's arrays and structs into locals, where they can be indexed. */
function copyTemplates(context: Context): Node[] {
  const { unit, members } = context.shared
  if (unit.kind !== 'script') return []
  return unit.fields.flatMap(({ name, at, end }): Node[] => {
    const template = members.get(hiddenName(name.text))
    if (!template || !isCompound(template.type)) return []
    const { type } = template
    template.read = true
    const target = { variable: context.declare({ name, mutable: false }, type), steps: [], type, range: name }
    const value: Node = { kind: 'load', at, end, type, variable: template }
    return [{ kind: 'store', at, end, type: VOID, targets: [target], value }]
  })
}

function checkLocals({ shared, declared, forgetful }: Context, { name }: FunctionSyntax): void {
  const watched = declared.filter(({ exempt }) => !exempt)
  for (const variable of watched.filter(({ read }) => !read).sort((a, b) => (a.name < b.name ? -1 : 1))) {
    shared.warnings.add('unused-variable', shared.unit.name, { ...variable.range, text: variable.name }, name.text)
  }
  const idle = watched.filter(({ mutable, written }) => mutable && !written).map((one) => `\`${one.name}\``)
  if (idle.length > 0 && forgetful) {
    const message = 'The node cannot compile a `mut` variable in an inherited function that has a `methodIndex`'
    shared.report.error('unsupported-by-node', message, name, 'Move the body into a private function')
  } else if (idle.length > 0) {
    shared.report.error('never-assigned', `\`${name.text}\` never assigns to ${idle.join(', ')}`, name, 'Remove `mut`')
  }
}

export function checkFunction(shared: UnitContext, syntax: FunctionSyntax): Body {
  const { report, members, unit } = shared
  const { failures } = report
  const context = new Context(shared, syntax)
  checkTypeNames(shared, syntax.parameters)
  const parameters = syntax.parameters.map((one) =>
    context.declare(one, shared.program.globals.type(one.type, context.constant), one.unused),
  )
  if (syntax.inline && syntax.isPublic) reject('invalid-annotation', 'An inline function cannot be `pub`', syntax.name)

  const nodes = [...copyTemplates(context), ...checkStatements(context, syntax.body ?? [])]
  for (const name of context.first.constants) {
    const constant = members.get(name)
    if (constant && !context.forgetful) constant.read = true
  }
  if (syntax.body || unit.kind === 'script') {
    // A rejected statement may be the one that used a variable.
    if (report.failures === failures) checkLocals(context, syntax)
    if (syntax.result && !alwaysReturns(syntax.body)) {
      const hint = 'End it, or each branch of a last `if` and `else`, with `return` or `panic!`'
      report.error('missing-return', `\`${syntax.name.text}\` may end without returning its result`, syntax.name, hint)
    }
  }
  return context.body(nodes, parameters)
}

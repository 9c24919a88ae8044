import { type Diagnostic, diagnose, type Source } from '@quoin/core/engine'
import { formatEpoch } from '@quoin/serialization/clarity/internal'
import { MAX_TRANSACTION_SIZE } from '../client/transaction/types.js'
import type { CostMeter } from '../costs/index.js'
import { Charges } from './checker/charges.js'
import { Checker } from './checker/checker.js'
import { checkStatements } from './checker/definitions.js'
import { nativeRules } from './checker/natives/index.js'
import { declaredName } from './declarations.js'
import { checkDeployNames } from './deploy-names.js'
import { deployOrder, findMentions } from './ordering.js'
import { parse, parseEitherWay } from './parser/parser.js'
import { Problem, Problems } from './problems.js'
import type { Program } from './program.js'
import { checkReadOnly, type Surroundings } from './read-only.js'
import type { Expression } from './syntax.js'
import { resolveTraitAliases } from './trait-aliases.js'
import { type Epoch, firstEpochOf } from './versions.js'

export interface AnalysisRequest extends Surroundings {
  /** `ADDRESS.name`, which the contract will have. */
  readonly id: string
  readonly source: Source
  readonly epoch: Epoch
  /** Is charged what the chain charges for the analysis, also of a contract that fails it. Its errors pass through. */
  readonly meter?: CostMeter
  /**
   * For source that is checked by the rules of an epoch before 2.1 but is not sent in one: today's parser may read
   * it too. That one takes `{a:1}`, for instance, and so do Clarinet and the network.
   */
  readonly eitherParser?: boolean
}

export type Analysis =
  | {
      readonly ok: true
      readonly program: Program
      /** What the chain finds only as code runs: errors that stop the deploy, warnings of code that always fails. */
      readonly findings: () => Diagnostic[]
    }
  | {
      readonly ok: false
      readonly phase: 'parse' | 'check'
      /** In the order found: the first is the one that the chain reports. */
      readonly diagnostics: readonly Diagnostic[]
      /** A node would not mine the deploy at all, rather than mine it as failed. */
      readonly unminable: boolean
    }

/** Places problems in their file. */
function toDiagnostics(problems: readonly Problem[], source: Source, severity: Diagnostic['severity']): Diagnostic[] {
  return problems.map(({ code, message, at, hint }) =>
    diagnose(severity, code, message, { source, start: at.start, end: at.end }, hint),
  )
}

function refusal(phase: 'parse' | 'check', problems: readonly Problem[], source: Source): Analysis {
  const [first] = problems
  const unminable = first !== undefined && (first.unminable || first.code === 'invalid-character')
  return { ok: false, phase, diagnostics: toDiagnostics(problems, source, 'error'), unminable }
}

/** A name can be unknown although the contract defines it, where the chain's ordering overlooked the use. */
function explainOrder(
  problem: Problem,
  ordered: readonly Expression[],
  names: readonly unknown[],
  text: string,
): Problem {
  const { code, at } = problem
  if (!code.startsWith('unknown-')) return problem
  const name = text.slice(at.start, at.end)
  const defined = names.indexOf(name)
  if (defined < 0 || defined <= ordered.findIndex(({ start, end }) => start <= at.start && at.end <= end))
    return problem
  const hint =
    'Move its definition up. The chain overlooks a use that follows a comment inside a tuple or a binding, or that is the target of `contract-call?`'
  return new Problem(code, at, `\`${name}\` is used before it is defined`, hint)
}

/** Parses and checks a contract by the rules of its version and epoch, as a node does when it is deployed. */
export function analyze(request: AnalysisRequest): Analysis {
  const { id, source, version, epoch, contracts } = request
  const problems = new Problems()
  if (epoch < firstEpochOf[version]) {
    const message = `Clarity ${version} needs epoch ${formatEpoch(firstEpochOf[version])}, and this is ${formatEpoch(epoch)}`
    return refusal('parse', [new Problem('unavailable', { start: 0, end: 0 }, message).unminableIf(true)], source)
  }
  if (source.text.length > MAX_TRANSACTION_SIZE) {
    const message = `The source takes ${source.text.length} bytes, and a transaction at most ${MAX_TRANSACTION_SIZE}`
    return refusal('parse', [new Problem('limit-exceeded', { start: 0, end: 0 }, message).unminableIf(true)], source)
  }
  const charges = new Charges(request.meter, problems, epoch)
  charges.pay('astParse', source.text.length)
  const read = request.eitherParser ? parseEitherWay : parse
  const syntax = read(source.text, id.slice(0, id.indexOf('.')), epoch, problems)
  if (!problems.isEmpty) return refusal('parse', problems.found, source)

  const mentions = findMentions(syntax)
  charges.pay(
    'astCycleDetection',
    mentions.reduce((count, { length }) => count + length, 0),
  )
  const ordered = deployOrder(syntax.forms, mentions, problems)
  const aliases = resolveTraitAliases(syntax, id, problems)
  if (!problems.isEmpty) return refusal('parse', problems.found, source)

  const forms = checkReadOnly(ordered, request, problems)
  charges.pay('analysisStorage', syntax.size)
  const warnings = new Problems()
  const checker = new Checker({
    id,
    version,
    epoch,
    contracts,
    aliases,
    natives: nativeRules(),
    charges,
    problems,
    warnings,
  })
  const statements = checkStatements(checker, forms)
  if (!problems.isEmpty) {
    // A function that takes a built-in's name is the likely cause of errors at its calls.
    checkDeployNames(ordered, version, problems)
    const names = ordered.map(declaredName)
    return refusal(
      'check',
      problems.found.map((problem) => explainOrder(problem, ordered, names, source.text)),
      source,
    )
  }

  const { functions, constants, variables, maps, fungibleTokens, nonFungibleTokens, traits } = checker.contract
  const program: Program = {
    id,
    version,
    epoch,
    source,
    statements,
    functions,
    constants,
    variables,
    maps,
    fungibleTokens,
    nonFungibleTokens,
    traits,
    traitAliases: aliases,
    implementedTraits: statements.flatMap((statement) => (statement.kind === 'impl-trait' ? [statement.trait] : [])),
    types: checker.types,
  }
  const findings = () => {
    checkDeployNames(ordered, version, problems)
    return [...toDiagnostics(problems.found, source, 'error'), ...toDiagnostics(warnings.found, source, 'warning')]
  }
  return { ok: true, program, findings }
}

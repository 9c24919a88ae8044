// Generates clients for sBTC and ExecutorDAO, type-checks a scenario against each, and runs it on the devnet.
//   npm run build && npx tsx tools/stacks-projects/run.ts SBTC_CHECKOUT EXECUTOR_DAO_CHECKOUT
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { repository, run } from '../repo/run.js'

const [sbtc, executorDao] = process.argv.slice(2)
if (!sbtc || !executorDao) throw new Error('Give the paths of the sbtc and executor-dao checkouts')

const compilerOptions = { module: 'nodenext', target: 'es2022', strict: true, skipLibCheck: true, types: ['node'] }

for (const [name, project] of Object.entries({
  sbtc: resolve(sbtc, 'contracts'),
  'executor-dao': resolve(executorDao),
})) {
  // Inside this checkout, so that the generated imports resolve.
  mkdirSync(join(repository, '.tmp'), { recursive: true })
  const folder = mkdtempSync(join(repository, `.tmp/${name}-`))
  const node = (...args: string[]) => run(process.execPath, args, folder)
  try {
    await node(
      join(repository, 'packages/cli/bin/quoin.js'),
      'generate',
      '--offline',
      '--out',
      join(folder, 'generated'),
      project,
    )
    copyFileSync(new URL(`scenarios/${name}.ts`, import.meta.url), join(folder, 'scenario.ts'))
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
    await node(join(repository, 'node_modules/typescript/bin/tsc'))
    process.stdout.write(await node('scenario.js', project))
  } finally {
    rmSync(folder, { recursive: true })
  }
}

// Times the XELIS devnet through a generated client, with gas metered.
//   npm run build && npx tsx tools/bench/xelis.ts
import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { repository, run } from '../repo/run.js'

// Inside the checkout, so that the generated imports resolve.
mkdirSync(join(repository, '.tmp'), { recursive: true })
const folder = mkdtempSync(join(repository, '.tmp/bench-'))
try {
  cpSync(join(repository, 'tools/bench/xelis'), folder, { recursive: true })
  await run(process.execPath, [join(repository, 'packages/cli/bin/quoin.js'), 'generate', '--offline'], folder)
  const [entry, outfile] = [join(folder, 'work.mjs'), join(folder, 'bundle.mjs')]
  await build({ entryPoints: [entry], outfile, bundle: true, packages: 'external', format: 'esm' })
  console.log(await run(process.execPath, [outfile], folder))
} finally {
  rmSync(folder, { recursive: true })
}

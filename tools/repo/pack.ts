// Writes one tarball a package into tarballs/. The packages must be built: `npm run pack` does both.
import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { repository, run } from './run.js'

/** `tsc -b` leaves the output of a deleted or renamed source behind, and it would be shipped. */
function removeOrphans(folder: string): void {
  for (const file of readdirSync(join(folder, 'dist'), { recursive: true, encoding: 'utf8' })) {
    if (file.startsWith('bundled')) continue
    const source = file.replace(/\.(js|d\.ts)$/, '.ts')
    if (source !== file && !existsSync(join(folder, 'src', source))) rmSync(join(folder, 'dist', file))
  }
}

const destination = join(repository, 'tarballs')
rmSync(destination, { recursive: true, force: true })
mkdirSync(destination)

for (const name of readdirSync(join(repository, 'packages'))) {
  const folder = join(repository, 'packages', name)
  removeOrphans(folder)
  copyFileSync(join(repository, 'LICENSE'), join(folder, 'LICENSE'))
}
const packed = await run(
  'npm',
  ['pack', '--silent', '--workspace=packages', '--pack-destination', destination],
  repository,
)
for (const file of packed.trim().split('\n')) console.log(join('tarballs', file))

// Plain JavaScript with no dependencies: this runs before anything is installed.
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

/**
 * The fields that are compared, which a lockfile entry and a package.json share.
 * @typedef {{ version?: string, link?: boolean, optional?: boolean, dependencies?: Record<string, string>,
 *   devDependencies?: Record<string, string> }} Entry
 */

/**
 * Says why the install under `root` does not match its manifests and lockfile, or nothing if it does.
 * @param {string} root
 * @returns {string | undefined}
 */
export function whyStale(root) {
  // npm writes this file last, so an interrupted install lacks it.
  if (!existsSync(join(root, 'node_modules/.package-lock.json'))) return 'nothing is installed yet'
  /** @type {Record<string, Entry>} */
  const locked = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8')).packages
  for (const [folder, entry] of Object.entries(locked)) {
    const manifest = join(root, folder, 'package.json')
    if (!existsSync(manifest)) {
      if (entry.optional) continue
      return `${folder} is missing`
    }
    if (entry.link) continue
    /** @type {Entry} */
    const found = JSON.parse(readFileSync(manifest, 'utf8').replace(/^\uFEFF/, ''))
    if (!folder.includes('node_modules/')) {
      if (wanted(found) !== wanted(entry)) return `the dependencies in ${join(folder, 'package.json')} have changed`
    } else if (found.version?.replace(/^v/, '') !== entry.version) {
      return `${folder} is ${found.version}, and the lockfile has ${entry.version}`
    }
  }
  return undefined
}

/** @param {Entry} entry */
function wanted(entry) {
  return Object.entries({ ...entry.dependencies, ...entry.devDependencies })
    .map(([name, range]) => `${name}@${range}`)
    .sort()
    .join()
}

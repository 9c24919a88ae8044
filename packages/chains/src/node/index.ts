export { cacheFolder, diskFiles, writeAtomically } from './disk.js'
export { findChain, type LoadOptions, loadProject } from './project.js'

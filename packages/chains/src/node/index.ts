export { cacheFolder, diskFiles, writeAtomically, writeTogether } from './disk.js'
export { findChain, type LoadOptions, loadProject } from './project.js'

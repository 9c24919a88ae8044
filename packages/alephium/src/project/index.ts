// `run-tests.js` and `node-routes.js` reach the VM, so they are imported on their own.
export { artifacts } from './artifacts.js'
export { detect } from './layout.js'
export { loadProject } from './load.js'

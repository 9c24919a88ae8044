export { type GenerateOptions, generateClients } from './generate.js'
export { type Changes, compareClients, writeClients } from './output/folder.js'

import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vite'

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url))

export default defineConfig({
  root: here('.'),
  base: './',
  server: { host: '127.0.0.1' },
  preview: { host: '127.0.0.1' },
  // Modules, so that the worker loads a chain only when an example needs it.
  worker: { format: 'es' },
  build: { rollupOptions: { input: [here('index.html'), here('dapp.html')] }, chunkSizeWarningLimit: 800 },
})

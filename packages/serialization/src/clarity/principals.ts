import { canonicalPrincipal } from './address.js'

const parsed = /* @__PURE__ */ new Map<string, string>()

/** `canonicalPrincipal`, remembered: programs name the same few principals again and again. */
export function parsePrincipal(text: string): string {
  const known = parsed.get(text)
  if (known) return known
  const principal = canonicalPrincipal(text)
  if (parsed.size === 8192) parsed.clear()
  parsed.set(text, principal)
  return principal
}

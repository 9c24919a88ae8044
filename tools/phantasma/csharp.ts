const TOKEN = /@"(?:[^"]|"")*"|\$?"(?:[^"\\\n]|\\.)*"|\/\/[^\n]*|\/\*.*?\*\//gs

function literal(token: string): string {
  if (token.startsWith('@')) return JSON.stringify(token.slice(2, -1).replaceAll('""', '"'))
  if (!token.startsWith('$')) return token
  return `\`${token.slice(2, -1).replace(/\{\{|\}\}|\{/g, (brace) => (brace === '{' ? '${' : brace.charAt(0)))}\``
}

const TYPE = String.raw`(?:const )?(?:string|int|bool|decimal|[A-Z]\w*)(?:<[\w\[\], ]*>)?(?:\[\])?\??`
const REWRITES: readonly (readonly [RegExp, string])[] = [
  [/foreach \(var (\w+) in/g, 'for (const $1 of'],
  [/catch \(\w+ (\w+)\)/g, 'catch ($1)'],
  [/new (?:\w+ ?)?\[\]\s*\{([^{}]*)\}/g, '[$1]'],
  [/(\w)<[\w[\], ]+>\(/g, '$1('],
  [new RegExp(String.raw`(^|[;{}:(]\s*|\n\s*)${TYPE} (\w+)(?=\s*[=;])`, 'g'), '$1var $2'],
  [/\((?:BigInteger|int|uint|byte|decimal|Timestamp)\)/g, ''],
  [/\b([\d.]+)m\b/g, '$1'],
  [/([\w)])!(?=[.;,)])/g, '$1'],
  [/\.Count\(\)/g, '.Count'],
  [/\) as \w+;/g, ');'],
  [/\.ToString\(\)/g, '.toString()'],
]

/** The end of the block that opens at an offset. */
function blockEnd(code: string, open: number): number {
  let depth = 0
  for (let at = open; at < code.length; at++) {
    depth += Number(code[at] === '{') - Number(code[at] === '}')
    if (depth === 0) return at + 1
  }
  return code.length
}

/** The tests of an NUnit file as JavaScript. It knows only the little C# that the reference's tests use. */
export function readTests(file: string): { name: string; script: string }[] {
  const strings: string[] = []
  const code = file.replace(TOKEN, (token) => (token.startsWith('/') ? '' : `§${strings.push(literal(token)) - 1}§`))
  const rewrite = (part: string): string =>
    REWRITES.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), part).replace(
      /§(\d+)§/g,
      (_, index) => strings[index] ?? '',
    )
  const constants = [...code.matchAll(/private const string (\w+) =([^;]*);/g)].map(
    ([, name, value]) => `var ${name} =${value};`,
  )
  const enums = [...code.matchAll(/enum (\w+)\s*\{([^}]*)\}/g)].map(([, name, members = '']) => {
    return `var ${name} = enumOf(${JSON.stringify(members.match(/[A-Za-z]\w*/g))});`
  })
  const structs = [...code.matchAll(/struct (\w+)\s*\{([^}]*)\}/g)].map(([, name, fields = '']) => {
    const nested = [...fields.matchAll(/public (\w*Struct\w*) (\w+)/g)].map(
      ([, type, field]) => `this.${field} = new ${type}();`,
    )
    return `function ${name}() { ${nested.join(' ')} }`
  })
  return [...code.matchAll(/\[Test\]\s*(?:\[\w+[^\]]*\]\s*)?public void (\w+)\(\)\s*/g)].flatMap(
    ({ 0: head, 1: name = '', index }) => {
      const body = code.slice(index + head.length, blockEnd(code, index + head.length))
      return body.includes('Process(')
        ? [{ name, script: [...enums, ...structs, rewrite(constants.join('\n')), rewrite(body)].join('\n') }]
        : []
    },
  )
}

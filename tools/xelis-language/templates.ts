import type { Dice } from '../dice.js'

export const PRELUDE = `const LIMIT: u64 = 40 + 2
const NAMES: string[] = ["a", "bé", ""]
struct Point { x: u64, tags: u64[] }
struct Pair<L, R> { left: L, right: R }
enum Shape { Dot, Circle(u64), Box { side: u32, label: string } }
fn (self Point) grow(by: u64) -> u64 { self.x += by
return self.x }
fn twice(value: u64) -> u64 { value *= 2
return value }
fn call(f: closure(u64) -> u64, value: u64) -> u64 { return f(value) }`

export const INTEGERS = ['u8', 'u16', 'u32', 'u64', 'u128', 'u256']
const OTHERS = [
  'bool',
  'string',
  'bytes',
  'u64[]',
  'string[]',
  'optional<u64>',
  'map<string, u64>',
  'Point',
  'Shape',
  '(u64, string)',
]
export const TYPES = [...INTEGERS, 'u64', 'u32', ...OTHERS]

type Templates = { readonly leaves: readonly string[]; readonly branches: readonly string[] }

const ITERATOR = '«@u64[]».iter()'
const STAGES = [
  ...[
    '',
    '.skip(1)',
    '.take(2)',
    '.map(|$a: u64| { return $a * 3 + «@u64» })',
    '.filter(|$b: u64| { return $b % 2 == 0 })',
  ],
  ...[`.chain(${ITERATOR})`, '.chain(Iterator::once(7))'],
]

function integer(type: string, dice: Dice): Templates {
  const [value, other] = [`«${type}»`, dice.pick(INTEGERS.filter((each) => each !== type))]
  const variable = `«@${type}»`
  const method = dice.pick(['add', 'sub', 'mul'])
  return {
    leaves: [`${dice.below(10)}${type}`, `${1 + dice.below(200)}${type}`, `0x${dice.below(256).toString(16)}_${type}`],
    branches: [
      ...['+', '-', '*', '&', '|', '^', '<<', '>>'].map((operator) => `(${variable} ${operator} ${value})`),
      ...[
        `(${variable} + ${value} * ${variable} - ${value})`,
        `(${variable} / (${variable} | 1${type}))`,
        `(${variable} % 7${type})`,
      ],
      ...[
        `(«@${other}» as ${type})`,
        `(«bool» as ${type})`,
        `((«bool») ? ${value} : ${value})`,
        `(${variable} ** 3u32)`,
        `${type}::MAX`,
      ],
      `${value}.${dice.pick(['wrapping', 'saturating'])}_${method}(${value})`,
      `${value}.checked_${method}(${value}).unwrap_or(${value})`,
      `${value}.checked_${dice.pick(['pow', 'shl', 'shr'])}(«u32»).unwrap_or(1)`,
      `${value}.${dice.pick(['rotate_left', 'rotate_right', 'pow', 'wrapping_pow', 'saturating_pow'])}(«u32»)`,
      `${value}.${dice.pick(['sqrt()', 'reverse_bits()', `min(${value})`, `max(${value})`])}`,
      `${type}::from_${dice.pick(['le', 'be'])}_bytes(${value}.to_be_bytes())`,
    ],
  }
}

function specific(type: string, dice: Dice): Templates | undefined {
  const [number, iterator] = [
    dice.pick(INTEGERS),
    `${ITERATOR}${dice.pick(STAGES)}${dice.pick(STAGES).replaceAll('$', '$x')}`,
  ]
  const bits = dice.pick(['leading', 'trailing', 'count']) + dice.pick(['_ones', '_zeros'])
  const table: Readonly<Record<string, readonly [string[], string[]]>> = {
    u8: [[], ['«@bytes».first().unwrap_or(9)', '«@bytes».pop().unwrap_or(0)', '«@bytes».get(1).unwrap_or(3)']],
    u32: [
      [],
      [
        ...['«@u64[]».len()', '«string».len()', '«@bytes».len()', '«@map<string, u64>».len()', `«${number}».${bits}()`],
        ...[
          '«string».index_of(«string»).unwrap_or(77)',
          '«string».last_index_of(«string»).unwrap_or(78)',
          `${iterator}.count()`,
        ],
        ...['«@u64[]».index_of(«u64»).unwrap_or(5)', `${iterator}.position(|$: u64| { return $ > 4 }).unwrap_or(6)`],
      ],
    ],
    u64: [
      ['LIMIT', String(dice.below(1000))],
      [
        ...[
          '«@Point».x',
          '«@Point».grow(«u64»)',
          'twice(«u64»)',
          'call(twice, «u64»)',
          'call(|$: u64| { return $ + «@u64» }, «u64»)',
        ],
        ...[
          '«@optional<u64>».unwrap_or(«u64»)',
          '«@optional<u64>».unwrap_or_else(|| { return 5 })',
          '(«@(u64, string)».0)',
        ],
        ...[`${iterator}.sum()`, `${iterator}.fold(1, |$: u64, $y: u64| { return $ * 2 + $y })`, '(2..9).count()'],
        'Pair { left: «u64», right: «string» }.left',
      ],
    ],
    bool: [
      ['true', 'false'],
      [
        ...['<', '<=', '==', '!=', '>', '>='].map((operator) => `(«${number}» ${operator} «${number}»)`),
        ...[
          '(«bool» && «bool»)',
          '(«bool» || «bool» && «bool»)',
          '(!«bool»)',
          '(«@string» < «string»)',
          '(«@u64[]» == «@u64[]»)',
        ],
        ...[
          '«@u64[]».contains(«u64»)',
          '«@map<string, u64>».contains_key(«string»)',
          '«@optional<u64>».is_some()',
          '(1..50).contains(«u64»)',
        ],
        `«string».${dice.pick(['contains', 'starts_with', 'ends_with', 'contains_ignore_case'])}(«string»)`,
        ...[
          `${iterator}.${dice.pick(['any', 'all'])}(|$: u64| { return $ > 2 })`,
          'is_same_ptr(«@u64», «@u64»)',
          '(«@optional<u64>» == null)',
        ],
      ],
    ],
    string: [
      ['"a"', '""', '" Héllo, wörld ✓ "', "'a,b,\\'c'", '"𝒳a"', 'NAMES[1]'],
      [
        ...[
          '(«string» + «string»)',
          `(«string» + «${number}»)`,
          `(«${number}» as string)`,
          `«${number}».to_string(${2 + dice.below(35)})`,
        ],
        ...[
          '«string».trim()',
          '«string».to_uppercase()',
          '«string».to_lowercase()',
          '«string».replace(«string», «string»)',
          '«@bytes».to_hex()',
        ],
        ...[`«string».substring(${dice.below(5)}).unwrap_or("-")`, '«string».substring_range(1, 4).unwrap_or("-")'],
        ...[
          '«string».char_at(2).unwrap_or("-")',
          'string::from_utf8_lossy(«bytes»)',
          'string::from_utf8(«bytes»).unwrap_or("?")',
        ],
      ],
    ],
    bytes: [
      ['b"abc"', 'bytes::new()'],
      ['«string».to_bytes()', `«${number}».to_le_bytes()`, 'bytes::from_hex("00ff")', '[«u8», «u8»].to_bytes()'],
    ],
    'u64[]': [
      ['[3, 1, 2, 8]', '[«u64», «u64», 5]'],
      [
        `${iterator}.collect()`,
        '(1..6).collect()',
        '«@map<string, u64>».values()',
        '«@Point».tags',
        '«@u64[]».clone()',
      ],
    ],
    'string[]': [
      ['NAMES', '[«string»]'],
      ['«string».split(«string»)', '«string».matches(«string»)', '«@map<string, u64>».keys()'],
    ],
    'optional<u64>': [
      ['[1, «u64»].last()'],
      [
        ...[
          '«@u64[]».pop()',
          '«@u64[]».get(2)',
          '«@map<string, u64>».get(«string»)',
          '«@map<string, u64>».insert(«string», «u64»)',
          `${iterator}.next()`,
        ],
        ...[
          '«@map<string, u64>».swap_remove(«string»)',
          '«@map<string, u64>».shift_remove(«string»)',
          `${iterator}.find(|$: u64| { return $ > 2 })`,
        ],
      ],
    ],
    'map<string, u64>': [['{"a": 1, "": 2, "k": 3}', '{«string»: «u64», "z": «u64»}'], ['«@map<string, u64>».clone()']],
    Point: [['Point { x: «u64», tags: «u64[]» }'], ['«@Point».clone()']],
    Shape: [['Shape::Dot', 'Shape::Circle(«u64»)'], ['Shape::Box { side: «u32», label: «string» }']],
    '(u64, string)': [['(«u64», «string»)'], ['(«u64», «string»)']],
  }
  const [leaves, branches] = table[type] ?? []
  return leaves && branches && { leaves, branches }
}

/** Ways to write a value of a type: without other expressions that go on, and with them. */
export function templatesOf(type: string, dice: Dice): Templates {
  const parts = [INTEGERS.includes(type) ? integer(type, dice) : undefined, specific(type, dice)]
  return {
    leaves: parts.flatMap((part) => part?.leaves ?? []),
    branches: parts.flatMap((part) => part?.branches ?? []),
  }
}

export const COLLECTION_STATEMENTS = [
  ...[
    'push(«u64»)',
    'extend(«u64[]»)',
    'reverse()',
    'sort(«bool»)',
    'insert(0, «u64»)',
    'remove(1)',
    'swap_remove(0)',
    'truncate(2)',
    'split_off(1)',
  ].map((call) => `«@u64[]».${call}`),
  ...['push(«u8»)', 'extend(«bytes»)', 'contains(«u8»)', 'to_array()', 'split_off(0)'].map(
    (call) => `«@bytes».${call}`,
  ),
  ...[
    '«@u64[]»[0] = «u64»',
    '«@Point».x += «u64»',
    '«@Point».tags.push(«u64»)',
    '«@string» += «string»',
    '«@u64» /= «u64»',
  ],
  ...[
    '«@map<string, u64>».insert(«string», «u64»)',
    'let ($a, _) = «@(u64, string)»',
    'let $ = «@u64[]».slice(0u32..1u32)',
    'let $ = [«@u64[]», «@u64[]»].concat()',
  ],
  ...['«@u64[]».sort_by_key(|$: u64| { return $ % 3 }, «bool»)', 'let $ = «@u64[]».map(|$a: u64| { return $a + 1 })'],
  ...[
    '«@u64[]».iter().for_each(|$: u64| { «@u64» += $ })',
    'foreach ($a, $b) in «@map<string, u64>».entries() { «@u64» += $b }',
  ],
  ...[
    'let $ = |$a: u64| { return $a + «@u64» }\n«@u64» = $(«u64»)',
    'require(«bool» || «bool», "no")',
    'println(«string»)',
  ],
  'let $ = «@u64[]».iter().zip(«@u64[]».iter().skip(1))\n$.next()\n«@u64» += $.count() as u64',
  'let $ = «@u64[]».iter().map(|$a: u64| { return $a + 1 }).enumerate()\n$.next()\nlet $b = $.collect()',
  'let $ = Iterator::unfold(1, |$a: u64| { return ($a, $a * 2) }).skip(1).take(3).collect()',
]

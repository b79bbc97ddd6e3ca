#!/usr/bin/env node
// A STAND-IN for pfctl, since pf cannot run in the tests. It filters nothing, and does not know pf's grammar. It keeps
// what it is given, takes only flags that pfctl(8) has, and prints in the forms of pfctl's source. `/run/pf.json` is its
// kernel; a test may edit that to count packets, or set `refuses` to a word that no ruleset may hold.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';

const KERNEL = '/run/pf.json';
const FRESH = { enabled: false, limit: 200_000, main: [], nat: [], anchors: {}, tables: {}, states: [] };
const pf = { ...FRESH, ...(existsSync(KERNEL) && JSON.parse(readFileSync(KERNEL, 'utf8'))) };
const flags = (type, letters) => Object.fromEntries([...letters].map((short) => [short, { type, multiple: true }]));
const { values } = parseArgs({ options: { ...flags('boolean', 'denv'), ...flags('string', 'aFfkstT') } });
const [[anchor], [file], [show], [table], [command]] = [...'afstT'].map((letter) => values[letter] ?? []);

function fail(message) {
  console.error(`pfctl: ${message}`);
  process.exit(1);
}

function save() {
  writeFileSync(`${KERNEL}.${process.pid}`, JSON.stringify(pf));
  renameSync(`${KERNEL}.${process.pid}`, KERNEL);
}

const input = () => readFileSync(file === '-' ? 0 : file, 'utf8');
const entriesIn = (text) => (text.match(/[^\s,]+/g) ?? []).map((it) => it.replace(/(?<=\.\d+)\/32$|\/128$/, ''));

function checkRoom() {
  if (Object.values(pf.tables).flatMap((it) => it.entries).length > pf.limit) fail('Cannot allocate memory.');
}

function load() {
  const text = input().replaceAll('\\\n', '');
  if (pf.refuses && text.includes(pf.refuses)) {
    console.error(`stdin:${text.slice(0, text.indexOf(pf.refuses)).split('\n').length}: syntax error`);
    fail('Syntax error in config file: pf rules not loaded');
  }
  const [open, path] = [[(pf.main = [])], []];
  let limit = FRESH.limit;
  pf.nat = [];
  for (const [name, { isKept }] of Object.entries(pf.tables)) if (!isKept) delete pf.tables[name];
  for (const line of text.split('\n').map((it) => it.trim())) {
    const [, name, options, list] = /^table <(\S+)>([^{]*)(?:\{(.*)\})?$/.exec(line) ?? [];
    if (line === '' || line.startsWith('#')) continue;
    else if (line.startsWith('set ')) limit = Number(/table-entries (\d+)/.exec(line)?.[1] ?? limit);
    else if (name) {
      const entries = list === undefined ? (pf.tables[name]?.entries ?? []) : entriesIn(list);
      pf.tables[name] = { entries, isKept: options.includes('persist') };
    } else if (line === '}') [open, path].forEach((stack) => stack.pop());
    else if (/^(no )?(nat|rdr|binat)\b/.test(line)) pf.nat.push(line);
    else {
      const [, calls] = /^anchor "([^"]+)"/.exec(line) ?? [];
      const called = calls && [...path, calls].join('/');
      open.at(-1).push({ text: line.replace(/ \{$/, ''), called, packets: 0, bytes: 0 });
      if (!line.endsWith('{')) continue;
      open.push((pf.anchors[called] = []));
      path.push(calls);
    }
  }
  if (path.length > 0) fail('Syntax error in config file: pf rules not loaded');
  if (values.n) return;
  checkRoom();
  pf.limit = limit;
  save();
}

function printRules(rules, depth) {
  for (const { text, called, packets, bytes } of rules) {
    const isOpened = called && anchor === '*';
    console.log(`${values.v ? '' : '  '.repeat(depth)}${text}${isOpened ? ' {' : ''}`);
    if (values.v) {
      const pad = (number, width) => String(number).padEnd(width);
      console.log(
        `  [ Evaluations: ${pad(packets * 3, 8)}  Packets: ${pad(packets, 8)}  Bytes: ${pad(bytes, 10)}  States: 0     ]`,
      );
      console.log('  [ Inserted: uid 0 pid 4711 State Creations: 0     ]');
    }
    if (!isOpened) continue;
    printRules(pf.anchors[called] ?? [], depth + 1);
    console.log('}');
  }
}

const SHOW = {
  info: () => console.log(`Status: ${pf.enabled ? 'Enabled for 0 days 00:00:09' : 'Disabled'}             Debug: err`),
  rules: () => printRules(pf.main, 0),
  nat: () => (pf.isOpenBsd ? fail("Unknown show modifier 'nat'") : pf.nat.forEach((line) => console.log(line))),
  states: () => pf.states.forEach((line) => console.log(line)),
  Anchors() {
    const called = [pf.main, ...Object.values(pf.anchors)].flat().flatMap((rule) => rule.called ?? []);
    for (const path of new Set([...called, ...Object.keys(pf.anchors)])) console.log(`  ${path}`);
  },
  Tables() {
    for (const [name, { entries }] of Object.entries(pf.tables))
      console.log(
        values.v?.length > 1 ? `-pa-r--\t${name}\n\tAddresses:   ${entries.length}\n\tCleared:     Thu Jan  1` : name,
      );
  },
};

if (table && command === 'replace') {
  pf.tables[table] = { entries: entriesIn(input()), isKept: true };
  checkRoom();
  save();
} else if (table) {
  if (!pf.tables[table]) fail('Table does not exist');
  if (command === 'show') pf.tables[table].entries.forEach((entry) => console.log(`   ${entry}`));
  else if (command === 'kill') {
    delete pf.tables[table];
    save();
  } else fail(`Unknown table command '${command}'`);
} else if (file) load();
else if (show) (SHOW[show] ?? (() => fail(`Unknown show modifier '${show}'`)))();
else if (values.F?.[0] === 'rules') {
  if (anchor) delete pf.anchors[anchor];
  else pf.main = [];
  save();
} else if (values.k) {
  const [from, to] = values.k.map((it) => (it.endsWith('/0') ? undefined : it));
  pf.states = pf.states.filter((line) => {
    const [, , one, arrow, other] = line.replace(/ \(.*?\)|(?<=\.\d+):\d+|\[\d+\]/g, '').split(' ');
    const [source, destination] = arrow === '->' ? [one, other] : [other, one];
    return !((from ?? source) === source && (to ?? destination) === destination);
  });
  save();
} else if (values.e || values.d) {
  if (pf.enabled === Boolean(values.e)) fail(values.e ? 'pf already enabled' : 'pf not enabled');
  pf.enabled = Boolean(values.e);
  save();
} else fail('usage');

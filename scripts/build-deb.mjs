// Packs the built agent for Debian: node scripts/build-deb.mjs [FOLDER [VERSION]]
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { BETWEEN_LICENCES, licencesOf } from './licences.mjs';

const read = (path) => readFileSync(path, 'utf8');
// To dpkg, a tilde is what marks a pre-release.
const [folder = '.', version = JSON.parse(read('package.json')).version.replace('-', '~')] = process.argv.slice(2);
const { DEBFULLNAME = 'The Glacis project', DEBEMAIL } = process.env;
const agent = read('dist/glacis-agent.cjs');

process.umask(0o022);
const root = mkdtempSync(join(tmpdir(), 'glacis-deb-'));
let bytes = 0;

function add(path, content, mode = 0o644) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), content, { mode });
  bytes += Buffer.byteLength(content);
}

try {
  chmodSync(root, 0o755);
  add('usr/bin/glacis-agent', agent, 0o755);
  for (const unit of ['glacis-agent.service', 'glacis-agent-restore.service'])
    add(`lib/systemd/system/${unit}`, read(`deploy/systemd/${unit}`));
  add('etc/default/glacis-agent', read('deploy/debian/default'));
  mkdirSync(join(root, 'etc/glacis/tables'), { recursive: true });
  // esbuild leaves the path of each bundled file in a comment.
  const libraries = licencesOf('The agent', agent.match(/(?<=^\/\/ )node_modules\/.*/gm));
  add('usr/share/doc/glacis-agent/copyright', [read('LICENSE'), ...libraries].join(BETWEEN_LICENCES));
  for (const page of ['agent.md', 'tables.md']) add(`usr/share/doc/glacis-agent/${page}`, read(`docs/${page}`));

  const maintainer = DEBEMAIL ? `${DEBFULLNAME} <${DEBEMAIL}>` : DEBFULLNAME;
  const fields = `Version: ${version}\nMaintainer: ${maintainer}\nInstalled-Size: ${Math.ceil(bytes / 1024)}\n`;
  add('DEBIAN/control', read('deploy/debian/control') + fields);
  add('DEBIAN/conffiles', '/etc/default/glacis-agent\n');
  for (const script of ['postinst', 'prerm', 'postrm']) add(`DEBIAN/${script}`, read(`deploy/debian/${script}`), 0o755);

  const file = join(folder, `glacis-agent_${version}_all.deb`);
  mkdirSync(folder, { recursive: true });
  execFileSync('dpkg-deb', ['--root-owner-group', '-Zxz', '--build', root, file], { stdio: ['ignore', 'ignore', 2] });
  console.log(file);
} finally {
  rmSync(root, { recursive: true, force: true });
}

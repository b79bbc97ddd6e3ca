// Fetches into .cache/ what the install and container tests need, since the suites run with no network.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';

const CACHE = resolve('.cache');
/** The oldest that we support, and the newest that we test. */
const NODES = { 20: '20.19.0', 24: '24' };
/** What the Dockerfile and the tests install in containers. */
const ARCHIVE = 'conntrack cron ca-certificates iproute2 ipset iptables nftables systemd';

const run = (command, args, options) => promisify(execFile)(command, args, { maxBuffer: 2 ** 26, ...options });

/** Makes `.cache/NAME`, unless it was made from the same inputs. */
async function cached(name, inputs, make) {
  const [path, stamp] = [join(CACHE, name), join(CACHE, `${name}.stamp`)];
  const digest = createHash('sha256')
    .update(JSON.stringify([inputs, String(make)]))
    .digest('hex');
  if (fs.existsSync(path) && fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === digest) return;
  console.error(`Making .cache/${name}.`);
  fs.rmSync(stamp, { force: true });
  const work = fs.mkdtempSync(join(tmpdir(), 'glacis-setup-'));
  try {
    await make(path, work);
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
  fs.writeFileSync(stamp, digest);
}

function node([major, version]) {
  return cached(`node-${major}`, version, async (path, cwd) => {
    await run('npm', ['install', '--prefix', '.', `node-linux-${process.arch}@${version}`], { cwd });
    fs.cpSync(join(cwd, `node_modules/node-linux-${process.arch}/bin/node`), join(path, 'node'));
  });
}

/** The locked packages, with which Glacis is built, and the newest that fit, which its users get. */
function npmPackages() {
  const lock = fs.readFileSync('package-lock.json', 'utf8');
  return cached('npm', lock, async (path, cwd) => {
    const flags = ['--cache', path, '--ignore-scripts', '--no-audit'];
    for (const file of ['package.json', 'package-lock.json']) fs.copyFileSync(file, join(cwd, file));
    await run('npm', ['ci', '--include=dev', ...flags], { cwd });
    const user = join(cwd, 'user');
    const { dependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
    fs.mkdirSync(user);
    fs.writeFileSync(join(user, 'package.json'), JSON.stringify({ dependencies }));
    await run('npm', ['install', ...flags], { cwd: user });
  });
}

/** A minimal Debian, whose only source of packages is a folder inside it. */
function debian() {
  const archive = `
    chroot "$1" apt-get install -y --download-only --no-install-recommends ${ARCHIVE}
    mkdir "$1/srv/archive" && cd "$1/srv/archive" && mv ../../var/cache/apt/archives/*.deb .
    for deb in *.deb; do
      name=\${deb%%_*}.deb && mv "$deb" "$name" && dpkg-deb --field "$name"
      printf 'Filename: ./%s\\nSize: %s\\nSHA256: %s\\n\\n' "$name" $(stat -c %s "$name") $(sha256sum <"$name" | head -c 64)
    done >Packages
    rm -r "$1"/var/lib/apt/lists/*
    echo 'deb [trusted=yes] file:/srv/archive ./' >"$1/etc/apt/sources.list"`;
  return cached('debian.tar', archive, async (path) => {
    const options = ['--variant=apt', '--include=passwd', '--dpkgopt=force-unsafe-io', '--skip=cleanup/apt/lists'];
    const slim = ['doc', 'info', 'locale', 'man'].map((folder) => `--dpkgopt=path-exclude=/usr/share/${folder}/*`);
    const command = ['mmdebstrap', ...options, ...slim, `--customize-hook=set -e${archive}`, 'bookworm', path];
    await run('unshare', ['--mount', ...command]);
  });
}

/** A stand-in for the image node:24-bookworm-slim, in which apt and npm work with no network. */
async function baseImage() {
  const stamps = ['debian.tar', 'node-24', 'npm'].map((name) => fs.readFileSync(join(CACHE, `${name}.stamp`), 'utf8'));
  await cached('base-image.tar', stamps, async (path, work) => {
    const registry = (await run('npm', ['config', 'get', 'registry'])).stdout.trim();
    const npm = dirname(dirname(fs.realpathSync((await run('sh', ['-c', 'command -v npm'])).stdout.trim())));
    fs.writeFileSync(join(work, '.npmrc'), `offline=true\nregistry=${registry}\n`);
    fs.symlinkSync('../lib/node_modules/npm/bin/npm-cli.js', join(work, 'npm'));
    fs.copyFileSync(join(CACHE, 'debian.tar'), path);
    for (const [folder, name, place] of [
      [join(CACHE, 'node-24'), 'node', 'usr/local/bin'],
      [work, 'npm', 'usr/local/bin'],
      [npm, '.', 'usr/local/lib/node_modules/npm'],
      [work, '.npmrc', 'root'],
      [join(CACHE, 'npm'), '_cacache', 'root/.npm'],
    ]) {
      // Appending would keep the first archive's format, which lacks room for the names in npm's cache.
      const part = join(work, 'part.tar');
      await run('tar', ['-cf', part, '-C', folder, '--owner=0', '--group=0', `--transform=s,^,./${place}/,S`, name]);
      await run('tar', ['--concatenate', '-f', path, part]);
    }
  });
}

export async function downloadForTests() {
  fs.mkdirSync(CACHE, { recursive: true });
  // Only root can run the container tests, which say so themselves.
  const isRoot = process.getuid?.() === 0;
  const results = await Promise.allSettled([isRoot && debian(), npmPackages(), ...Object.entries(NODES).map(node)]);
  for (const { status, reason } of results) if (status === 'rejected') throw reason;
  if (isRoot) await baseImage();
}

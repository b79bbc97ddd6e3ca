import { randomUUID } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { attempt, downloaded, run } from './support/run.js';

const SLOW = 600_000;
const dir = join(tmpdir(), `glacis-install-${randomUUID()}`);
const repository = join(dir, 'repository');
afterAll(() => rmSync(dir, { recursive: true, force: true }), SLOW);

/** A user's shell with this Node, and npm served from the cache that set-up filled. */
function environment(node: string) {
  const outside = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|user))|NODE_|GLACIS_)/.test(name),
  );
  const path = process.env.PATH!.split(':').filter((folder) => !folder.includes('node_modules'));
  const PATH = [downloaded(`node-${node}`), ...path].join(':');
  return { ...Object.fromEntries(outside), PATH, npm_config_cache: downloaded('npm'), npm_config_offline: 'true' };
}

// A copy, since packing rebuilds dist/, which other tests are using.
beforeAll(async () => {
  const files = (await run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'])).split('\0');
  for (const file of files.filter(existsSync)) cpSync(file, join(repository, file));
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const command of ['init', 'add --all', 'commit -m snapshot'])
    await run('git', [...author, ...command.split(' ')], { cwd: repository });
}, SLOW);

async function tarball(env: object) {
  symlinkSync(resolve('node_modules'), join(repository, 'node_modules'));
  await run('npm', ['pack', '--pack-destination', dir], { cwd: repository, env });
  return join(dir, `glacis-${manifest.version}.tgz`);
}

const PROGRAM = `
import { readFileSync } from 'node:fs';
import { compileFirewall, readPolicy, type Artifact } from 'glacis/compiler';

const { policy } = readPolicy(readFileSync('policy.yaml'), 'policy.yaml');
const artifact: Artifact | undefined = compileFirewall(policy!, 'server', { target: 'nftables' }).artifact;
// @ts-expect-error The declarations are found, and are not \`any\`.
const wrong: number = artifact!.files[0]!.content;
console.log(wrong);
`;

describe.concurrent.each([
  { from: 'npm pack', installer: '20', source: tarball },
  { from: 'a git URL', installer: '24', source: async () => `git+file://${repository}` },
])('installed from $from', ({ installer, source }) => {
  const cwd = join(dir, `user-${installer}`);

  beforeAll(async () => {
    const env = environment(installer);
    mkdirSync(cwd);
    await run('npm', ['install', '--prefix', '.', '--no-audit', await source(env)], { cwd, env });
    await run('node_modules/.bin/glacis', ['init'], { cwd, env });
    writeFileSync(join(cwd, 'program.mts'), PROGRAM);
    const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types')];
    await run(resolve('node_modules/.bin/tsc'), ['--strict', '--module', 'nodenext', ...types, 'program.mts'], { cwd });
  }, SLOW);

  test.concurrent.each(['20', '24'])(
    'both commands, the demo and the library work on Node %s',
    async (node) => {
      const options = { cwd, env: environment(node) };
      expect(await run('node', ['--version'], options)).toMatch(`v${node}.`);
      for (const command of ['glacis', 'glacis-agent']) {
        const answer = await attempt(`node_modules/.bin/${command}`, ['--version'], options);
        expect(answer).toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: '' });
      }
      expect(await run('node', ['program.mjs'], options)).toContain('table inet glacis');
      expect(await attempt('node_modules/.bin/glacis', ['demo', '--once'], options)).toMatchObject({
        status: 0,
        stderr: '',
      });
      const unit = 'deploy/systemd/glacis-controller.service';
      expect(readFileSync(join(cwd, 'node_modules/glacis', unit), 'utf8')).toBe(readFileSync(unit, 'utf8'));
    },
    SLOW,
  );
});

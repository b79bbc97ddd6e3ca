import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { testController } from '../fleet/support/controller.js';
import { scratch } from '../support/scratch.js';
import { attempt, run } from './support/run.js';

const workflow = parse(readFileSync('deploy/ci/github-actions.yaml', 'utf8'));

/** A policy repository, and a runner for the workflow's shell steps. Installing has a test of its own. */
async function repository(settings: Record<string, string> = {}) {
  const [cwd, bin] = [scratch(), scratch()];
  symlinkSync(resolve('dist/glacis.js'), join(bin, 'glacis'));
  const git = (...args: string[]) =>
    run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], { cwd });
  await git('init');
  await git('commit', '--allow-empty', '-m', 'Start');

  /** The port is in an included file, which the old policy must get from the old commit. */
  async function commit(port: number | string, message = 'Change') {
    const rules = '[{ accept: site, to: firewall }]';
    writeFileSync(
      join(cwd, 'policy.yaml'),
      `glacis: 1\ninclude: [parts/s.yaml]\nfirewalls: { web: { rules: ${rules} } }`,
    );
    mkdirSync(join(cwd, 'parts'), { recursive: true });
    writeFileSync(join(cwd, 'parts/s.yaml'), `glacis: 1\nservices: { site: tcp/${port} }`);
    await git('add', '--all');
    await git('commit', '-m', message);
  }

  async function job(name: string) {
    const RUNNER_TEMP = scratch();
    const GITHUB_STEP_SUMMARY = join(RUNNER_TEMP, 'summary');
    const runner = { PATH: `${bin}:${process.env.PATH}`, RUNNER_TEMP, GITHUB_STEP_SUMMARY };
    for (const step of workflow.jobs[name].steps.filter((it) => it.run && it.name !== 'Install')) {
      const given = Object.entries<string>({ ...workflow.env, ...step.env });
      const filled = given.map(([key, value]) => [key, value.replace(/\${{ (.*) }}/, (_, it) => settings[it])]);
      const { status } = await attempt('bash', ['--norc', '-ec', step.run], {
        cwd,
        env: { ...runner, ...Object.fromEntries(filled) },
      });
      if (status !== 0) return `failed: ${step.name}`;
    }
    return existsSync(GITHUB_STEP_SUMMARY) ? readFileSync(GITHUB_STEP_SUMMARY, 'utf8') : '';
  }
  return { commit, job };
}

test('a pull request shows what opens, and fails on a faulty policy', async () => {
  const { commit, job } = await repository();
  await commit(80);
  expect(await job('review')).toBe('');
  await commit(8080);
  expect(await job('review')).toMatch(/Newly allowed:\n.*tcp\/8080[^]*Newly blocked:\n.*tcp\/80\)/);
  await commit('nonsense');
  expect(await job('review')).toBe('failed: Check');
});

test("a merge rolls out with an operator's token", async () => {
  const controller = await testController();
  const { token } = await controller.post('/tokens', { name: 'ci', role: 'operator' });
  const { commit, job } = await repository({
    'vars.GLACIS_URL': controller.url,
    'vars.GLACIS_CA_PEM': readFileSync(join(controller.dataDir, 'ca.pem'), 'utf8'),
    'secrets.GLACIS_TOKEN': token,
  });
  await commit(80, 'Open "$(web)"');
  expect(await job('roll-out')).toBe('');
  expect(await controller.get('/revisions/1')).toMatchObject({
    author: 'ci',
    message: expect.stringMatching(/^\w+ Open "\$\(web\)"$/),
  });
});

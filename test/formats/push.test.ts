import { execFile } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { scratch, testController } from '../fleet/support/controller.js';

it('included files travel with a push, and the controller refuses a revision that fails a test', async () => {
  const [controller, cwd] = [await testController(), scratch()];
  cpSync('examples/branches', cwd, { recursive: true });
  const push = () =>
    promisify(execFile)(process.execPath, [resolve('dist/glacis.js'), 'push', 'policy.yaml'], {
      cwd,
      env: { GLACIS_DATA_DIR: controller.dataDir },
    });
  expect((await push()).stdout).toContain('Stored policy.yaml as revision 1.');

  const included = join(cwd, 'company.yaml');
  const sound = readFileSync(included, 'utf8');
  writeFileSync(included, sound.replace('name: administration, accept: ssh', 'name: administration, accept: telnet'));
  await expect(push()).rejects.toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^company\.yaml:\d+: error: oslo: the test "admins always reach SSH.* fails: tcp /m),
  });

  writeFileSync(included, sound.replace('192.0.2.20', '192.0.2.21'));
  expect((await push()).stdout).toContain('as revision 2.');
});

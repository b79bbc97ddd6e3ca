import { generateKeyPairSync } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { sha256 } from '../../proto/index.js';
import { artifactOf } from '../support/fwb.js';
import { Lab, soon, TARGETS } from './support/lab.js';
import { allow, gateway, LOCK_OUT } from './support/policy.js';

async function refuses(lab, bundle, reason, detail = /./) {
  lab.controller.send(bundle);
  const payloadSha256 = sha256(bundle.payload);
  await soon(() => lab.controller.status.refusal).toMatchObject({
    reason,
    payloadSha256,
    detail: expect.stringMatching(detail),
  });
}

/** The artifact with one of its files edited. */
function edited(artifact, name, edit) {
  return {
    ...artifact,
    files: artifact.files.map((file) => (file.name === name ? { ...file, content: edit(file.content) } : file)),
  };
}

describe.each(TARGETS)('%s', (target) => {
  test('a bundle that cannot be trusted or applied is refused, and changes nothing', async () => {
    const lab = await Lab.create(target);
    const { controller } = await lab.join();
    const first = await lab.push(gateway([allow(1)]));
    const running = await lab.push(gateway([allow(2)]));
    const before = await lab.kernel();
    const next = gateway([allow(3)], { nat: [{ src: '10.0.0.0/24', toSrc: 'wan' }] });
    const artifact = artifactOf(next, target);

    const altered = lab.sign(next);
    altered.payload[altered.payload.length - 1] ^= 1;
    await refuses(lab, altered, 'bad-signature');
    await refuses(lab, controller.sign(artifact, {}, generateKeyPairSync('ed25519').privateKey), 'unknown-key');
    await refuses(lab, lab.sign(next, { firewall: 'other' }), 'wrong-firewall');
    await refuses(lab, first, 'stale-serial');
    await refuses(lab, lab.sign(next, { serial: running.serial }), 'stale-serial');
    await refuses(lab, lab.sign(next, { formatVersion: 99 }), 'unsupported-format');

    const [broken, escaping] =
      target === 'nftables'
        ? [(text) => text.replace(' accept', ' jump nowhere'), (text) => `${text}flush ruleset\n`]
        : [
            (text) => text.replace('-j ACCEPT', '-j NOWHERE'),
            (text) => text.replace('COMMIT', '-P INPUT ACCEPT\nCOMMIT'),
          ];
    const last = artifact.files.at(-1).name;
    await refuses(lab, controller.sign(edited(artifact, last, broken)), 'apply-failed', /nowhere/i);
    await refuses(lab, controller.sign(edited(artifact, last, escaping)), 'apply-failed', /outside table|cannot read/);
    const host = { ...artifact.host, kernel: [{ key: '../kernel/none', value: '1' }] };
    await refuses(lab, controller.sign({ ...artifact, host }), 'apply-failed', /may not set/);
    await refuses(lab, controller.sign({ ...artifact, target: 'pix' }), 'apply-failed', /pix/);

    expect(await lab.kernel()).toBe(before);
    expect(await lab.open(1, 2, 3)).toEqual([2]);
    expect(controller.status).toMatchObject({ serial: running.serial, confirmed: true, drift: { repairs: 0n } });
    await lab.push(next);
    expect(controller.status.refusal).toBeUndefined();
  });

  test('a bundle that cuts off the controller is rolled back, and not tried again', async () => {
    const lab = await Lab.create(target);
    const { controller } = await lab.join();
    const good = await lab.push(gateway([allow(1)]));
    await lab.stop();
    await lab.start('--confirm-within', '0.5');
    await lab.connected();
    const bad = lab.sign(gateway([LOCK_OUT, allow(2)]));
    await refuses(lab, bad, 'rolled-back');
    expect(controller.statuses).toContainEqual(expect.objectContaining({ serial: bad.serial, confirmed: false }));
    expect(controller.status).toMatchObject({ serial: good.serial, confirmed: true });
    expect(await lab.open(1, 2)).toEqual([1]);

    await refuses(lab, lab.sign(gateway([]), { firewall: 'other' }), 'wrong-firewall');
    const seen = controller.statuses.length;
    await refuses(lab, bad, 'rolled-back');
    expect(controller.statuses.slice(seen).map(({ serial }) => serial)).not.toContain(bad.serial);
  });
});

test('a first policy that kills the open stream is still reported at once', async () => {
  const lab = await Lab.create('nftables');
  await lab.join();
  await lab.push(gateway([allow(1)], { options: { accept_new_tcp_with_no_syn: false, drop_invalid: true } }));
  expect(lab.log).not.toContain('no link to the controller');
});

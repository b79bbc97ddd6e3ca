import { readFileSync } from 'node:fs';
import { BSD_SETTINGS, checkKernelSettings, forwardingFirst } from '../../../proto/applying/kernel-settings.js';
import { bsdChanges, linuxChanges } from '../../../proto/applying/network-changes.js';
import { checkSelfContained } from '../../../proto/applying/pf.js';
import { packageFile } from '../../package-file.js';
import type { Delivery } from '../device.js';
import { withInput } from '../transport/root-shell.js';
import { lines, prefixesOf, type Files } from './files.js';
import { PLATFORMS } from './platforms.js';

export const ROOT = '/etc/glacis-push';

const script = (name: string): string => readFileSync(packageFile(`deploy/push/${name}.sh`), 'utf8');

/** The shell text that writes a release's folder, which `deploy/push/run.sh` describes. Throws if it cannot be made. */
export function uploadOf({ release, artifact, contents, listed }: Delivery, allowScripts: boolean): string {
  if (!allowScripts) checkSelfContained(artifact);
  const platform = PLATFORMS.get(artifact.target)!;
  const files: Files = {
    ...platform.files(artifact, contents),
    ...(artifact.host && hostFiles(artifact.host, platform.isForLinux, allowScripts)),
    ...Object.fromEntries([...listed].map(([name, it]) => [`listed.${name}`, lines(prefixesOf(it.addresses))])),
    about: `${artifact.target} ${release.serial} ${release.revision} ${release.sets}`,
    'steps.sh': script(artifact.target),
    'host.sh': script('host'),
    'boot.sh': script('boot'),
    run: script('run'),
  };
  return [
    `mkdir -p ${ROOT}/r-${release.id}`,
    `cd ${ROOT}/r-${release.id}`,
    'touch network.list kernel.list',
    ...Object.entries(files).map(([name, text]) => withInput(`cat >${name}`, text)),
    'mv run ..',
  ].join('\n');
}

function hostFiles(host: NonNullable<Delivery['artifact']['host']>, isLinux: boolean, allowScripts: boolean): Files {
  checkKernelSettings(host.kernel);
  const [settings, problems]: [string[], string[]] = [[], []];
  for (const { key, value } of forwardingFirst(host.kernel, ({ key }) => key)) {
    const name = isLinux ? `/proc/sys/net/${key}` : BSD_SETTINGS.get(key);
    if (name) settings.push(`${name} ${value}`);
    else problems.push(`host-setting-failed|kernel setting ${key}|only Linux has it`);
  }
  const changes = (isLinux ? linuxChanges : bsdChanges)(host).map(({ isEssential, subject, probe, shows, add, drop }) =>
    [
      isEssential ? 'essential' : 'optional',
      subject,
      probe.join(' '),
      shows.join(),
      add.join(' '),
      drop.join(' '),
    ].join('|'),
  );
  const scripts: Files = {};
  for (const when of ['before', 'after']) {
    const text = lines(host.scripts.filter((it) => it.when === when).map((it) => it.text));
    if (text && allowScripts) scripts[`script.${when}`] = text;
    else if (text) problems.push(`script-skipped|script ${when} the rules|not run without --allow-scripts`);
  }
  return {
    ...scripts,
    'kernel.list': lines(settings),
    'network.list': lines(changes),
    'problems.policy': lines(problems),
  };
}

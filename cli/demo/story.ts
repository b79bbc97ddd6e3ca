import { appendFileSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../controller/package-file.js';
import { print } from '../commands/fleet/output.js';
import { ADDRESS, FIREWALLS, MAP, renewOfficeLease, wire } from './network.js';
import { waitFor } from './service.js';
import type { Stage } from './stage.js';

export const POLICY = 'company.yaml';
export const BLOCKLIST = 'blocklist.txt';
export const PUSH = ['push', POLICY];

const { edgeWan, gitServer, laptop, officeLan, officeNewWan, officeWan, shop, visitor } = ADDRESS;

export async function tellStory(stage: Stage): Promise<void> {
  for (const step of [build, enrol, rollOut, connections, changePolicy, editBlocklist, changeWan, counters]) {
    await step(stage);
  }
}

function answer(host: string, address: string, port: number, client: string): string {
  return `${host} answers on ${address}:${port}, and sees ${client}`;
}

async function build(stage: Stage): Promise<void> {
  const { fleet, hosts } = stage;
  stage.step('A small company, in private network namespaces');
  print(MAP.trimEnd());
  for (const name of [POLICY, BLOCKLIST]) copyFileSync(packageFile(`examples/${name}`), join(fleet.dir, name));
  await wire(hosts);
  await Promise.all([
    fleet.serve('office', hosts.office, 22, 1194),
    fleet.serve('shop', hosts.shop, 22, 8080),
    fleet.serve('internet', hosts.internet, 22, 80),
  ]);
}

async function enrol(stage: Stage): Promise<void> {
  stage.step('A controller starts, and agents enrol with one-time tokens');
  await stage.fleet.startController('--advertise', ADDRESS.controller);
  stage.passed('The controller made its CA, signing key, admin token and database');
  await Promise.all([bringOnline(stage, 'office'), bringOnline(stage, 'edge')]);
  stage.passed('office and edge are connected over mutual TLS');
  await stage.connect('No policy', 'visitor', officeWan, 22, answer('office', officeWan, 22, visitor));
}

async function bringOnline({ fleet, hosts }: Stage, firewall: (typeof FIREWALLS)[number]): Promise<void> {
  await fleet.enrol(firewall, hosts[firewall]);
  fleet.startAgent(firewall, hosts[firewall]);
  await fleet.until(firewall, 'to connect', ({ agent }) => agent?.connected);
}

async function rollOut(stage: Stage): Promise<void> {
  stage.step('One policy becomes a signed bundle for each firewall');
  await stage.show(...PUSH);
  stage.say('Now that edge translates addresses, shop can reach the controller. It enrols, and catches up.');
  await bringOnline(stage, 'shop');
  for (const name of FIREWALLS) await stage.fleet.until(name, 'to be in sync', ({ state }) => state === 'in-sync');
  await stage.show('status');
  stage.passed('All three verified their bundle, applied it, and confirmed it on a new connection');
}

async function connections(stage: Stage): Promise<void> {
  stage.step('Real connections');
  await stage.connect('Allowed', 'laptop', officeLan, 22, answer('office', officeLan, 22, laptop));
  await stage.connect('Blocked', 'visitor', officeWan, 22, 'no answer');
  await stage.connect('Translated', 'visitor', edgeWan, 80, answer('shop', shop, 8080, visitor));
  await stage.connect('Translated', 'laptop', gitServer, 80, answer('internet', gitServer, 80, officeWan));
}

async function changePolicy(stage: Stage): Promise<void> {
  stage.step('A policy change: let staff reach the Git server');
  await stage.connect('Rejected', 'laptop', gitServer, 22, 'refused');
  const path = join(stage.fleet.dir, POLICY);
  writeFileSync(path, readFileSync(path, 'utf8').replace('to: Git server, disabled: true', 'to: Git server'));
  stage.say(`The rule "Staff use Git over SSH" is switched on in ${POLICY}.`);
  await stage.show(...PUSH, '-m', 'Allow Git over SSH');
  await stage.connect('Allowed', 'laptop', gitServer, 22, answer('internet', gitServer, 22, officeWan));
  const moved = (await stage.fleet.firewalls()).filter(({ running }) => running?.revision === 2);
  stage.check(moved.map(({ name }) => name).join() === 'office', 'Only office got a new bundle');
}

async function editBlocklist(stage: Stage): Promise<void> {
  stage.step('A blocklist edit, with no push and no recompile');
  stage.say(`${visitor} is added to ${BLOCKLIST}, which edge watches.`);
  appendFileSync(join(stage.fleet.dir, BLOCKLIST), `${visitor}\n`);
  await stage.connect('Blocked', 'visitor', edgeWan, 80, 'no answer', true);
  await stage.connect('Allowed', 'laptop', edgeWan, 80, answer('shop', shop, 8080, officeWan));
}

async function changeWan(stage: Stage): Promise<void> {
  stage.step('The office gets a new WAN address, and its rules follow');
  stage.say(`Its provider takes ${officeWan} away, and hands it ${officeNewWan}.`);
  await renewOfficeLease(stage.hosts.office);
  await stage.connect('VPN port', 'visitor', officeNewWan, 1194, answer('office', officeNewWan, 1194, visitor), true);
  await stage.connect('Blocked', 'visitor', officeNewWan, 22, 'no answer');
  await stage.connect('Translated', 'laptop', gitServer, 80, answer('internet', gitServer, 80, officeNewWan), true);
  await stage.fleet.until(
    'office',
    'to report its new address',
    ({ state, slots }) =>
      state === 'in-sync' && slots.some(({ sample }) => sample.some((it) => it.startsWith(officeNewWan))),
  );
  await stage.show('status', 'office');
  stage.passed('The agent found the controller again, and reported the address');
}

async function counters(stage: Stage): Promise<void> {
  stage.step('Counters, read from the controller');
  const used = [
    'Administration from the office',
    'Nothing else reaches the router',
    'Staff use Git over SSH',
    'VPN on the WAN address',
    'Listed addresses get nothing',
    'Traffic for the bill',
    'The shop application',
  ];
  await waitFor(
    'each rule that was used to show packets',
    async () => {
      const rules = await stage.fleet.counters();
      return used.filter((id) => !rules.some(({ ruleId, packets }) => ruleId === id && packets !== '0'));
    },
    (silent) => silent.length === 0,
  );
  await stage.show('counters');
  stage.passed('The rules that decided the connections above have counted them');
}

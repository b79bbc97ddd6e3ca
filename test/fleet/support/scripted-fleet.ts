import { expect } from 'vitest';
import type { Settings } from '../../../controller/settings.js';
import { testController } from './controller.js';
import { webFleet } from './policies.js';
import { PATIENT, ScriptedAgent } from './scripted-agent.js';

export const YAML = { path: 'fleet.yaml', target: undefined };

/** How the firewall with the address 192.0.2.N reaches a controller at 192.0.2.200. */
export function pathOf(n: number, more = {}) {
  const destination = '192.0.2.200';
  return { source: `192.0.2.${n}`, destination, host: destination, port: 7443, device: 'eth0', inUse: true, ...more };
}

/** A controller whose scripted agents are connected, and run revision 1 of `webFleet`. */
export async function scriptedFleet(names: string[], settings: Partial<Settings> = {}) {
  const controller = await testController(settings);
  const agents: Record<string, ScriptedAgent> = {};
  const streams: Record<string, ReturnType<ScriptedAgent['connect']>> = {};
  const running: Record<string, { serial: bigint; revision: bigint }> = {};
  const push = (port: number, strategy = {}, more = {}) =>
    controller.push(webFleet(names, port), { ...YAML, strategy: { soakSeconds: 0, ...strategy }, ...more });

  for (const [index, name] of names.entries()) {
    agents[name] = await ScriptedAgent.enrol(await controller.token(name));
    streams[name] = agents[name].connect({ paths: [pathOf(index + 1)] });
    await expect.poll(async () => (await controller.firewall(name)).state, PATIENT).toBe('no-policy');
  }
  await push(80, { waves: [] });
  for (const name of names) running[name] = (await streams[name].accept()).running;
  await controller.settled(1);

  /** Refuses the next bundle, as an agent does that has rolled it back. */
  const refuse = async (name: string) =>
    streams[name].report({ ...running[name], refusal: (await streams[name].nextBundle()).refusal('rolled-back') });
  return { controller, agents, streams, running, push, refuse };
}

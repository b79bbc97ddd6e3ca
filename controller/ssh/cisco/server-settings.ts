import type { Line } from './commands.js';
import type { CiscoSession } from './session.js';

const CLEARS_A_SERVER = /^clear config(?:ure)? (ssh|telnet|http)$/;
const SETTING =
  /^\w+ (version|key-exchange|cipher|stack|scopy|stricthostkeycheck|timeout|server|redirect|authentication-certificate)\b/;

/**
 * An ASA's list of who may log in is replaced by clearing it, which also resets that server's ciphers, or stops it. So the
 * settings that the device has now are entered again after each such line.
 */
export async function keepingServerSettings(session: CiscoSession, lines: readonly Line[]): Promise<Line[]> {
  const kept: Line[] = [];
  for (const line of lines) {
    kept.push(line);
    const server = CLEARS_A_SERVER.exec(line.text)?.[1];
    if (!server) continue;
    for (const shown of (await session.run(`show running-config | include ${server}`)).split('\n')) {
      const text = shown.trim();
      if (text.startsWith(`${server} `) && SETTING.test(text)) kept.push({ number: line.number, text });
    }
  }
  return kept;
}

import type { EnrolmentTokenView } from '../../../controller/api.js';
import { ApiClient } from './client.js';
import type { ClientOptions } from './connection.js';
import { printJson, say, tell, utc } from './output.js';

export interface EnrolTokenOptions extends ClientOptions {
  readonly expiresIn: number;
  readonly address?: string[];
}

/** Standard output holds the token alone, so that a script can capture it. */
export async function enrolToken(firewall: string, options: EnrolTokenOptions): Promise<void> {
  const made = await new ApiClient(options).post<EnrolmentTokenView>('/enrolment-tokens', {
    firewall,
    expiresInSeconds: options.expiresIn,
    addresses: options.address,
  });
  if (options.json) return printJson(made);

  say(made.token);
  const notes = [
    `On ${firewall}, run \`glacis-agent enrol TOKEN\`, then \`glacis-agent run\`.`,
    `The token works once, until ${utc(made.expiresAt)}. The agent will dial ${made.addresses.join(', ')}.`,
    ...(made.hasPolicy ? [] : [`No policy that was pushed so far has a firewall named ${JSON.stringify(firewall)}.`]),
    ...(made.replacesAgent
      ? [`${firewall} already has an agent, which loses its access when this token is used.`]
      : []),
  ];
  tell(...notes);
}

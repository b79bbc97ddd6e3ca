// An agent with no kernel, which says over real gRPC and TLS just what a trial tells it to.
import assert from 'node:assert/strict';
import { generateKeyPairSync } from 'node:crypto';
import { promisify } from 'node:util';
import { status as code } from '@grpc/grpc-js';
import { fetchPinnedCa, fleetClient, parseEnrolmentToken } from '../../proto/index.js';
import type { Site } from './limits-site.js';

export const ADDRESS = '127.0.0.1:7443';

export async function enrolled(site: Site, firewall = 'a') {
  const { caSha256, secret } = parseEnrolmentToken((await site.ok('/enrolment-tokens', { firewall })).token);
  const keys = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const identity = { caPem: await fetchPinnedCa(ADDRESS, caSha256) };
  const dial = (more = {}) => {
    const client = fleetClient(ADDRESS, { ...identity, ...more });
    site.cleanUps.push(() => client.close());
    return client;
  };
  const [stranger, publicKey] = [dial(), keys.publicKey.export({ type: 'spki', format: 'der' })];
  const enrol = (secret: string) => promisify(stranger.enrol.bind(stranger))({ secret, publicKey }, {});
  const own = { ...(await enrol(secret)), privateKeyPem: keys.privateKey.export({ type: 'pkcs8', format: 'pem' }) };
  const connect = () =>
    dial(own)
      .connect()
      .on('error', () => undefined)
      .resume();
  /** Returns how the stream ends, once the controller has dealt with every message. */
  const send = (...messages: object[]) => {
    const stream = connect();
    for (const message of [{ status: {} }, ...messages]) stream.write(message);
    return new Promise((resolve) => stream.end().on('status', resolve));
  };
  const accepted = async (...messages: object[]) => {
    const { code: outcome, details } = await send(...messages);
    assert.equal(outcome, code.OK, details);
  };
  return { enrol, connect, send, accepted, dial: () => dial(own) };
}

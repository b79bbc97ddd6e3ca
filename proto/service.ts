import { isIPv4 } from 'node:net';
import { createSecureContext } from 'node:tls';
import {
  credentials,
  makeClientConstructor,
  type CallOptions,
  type ChannelCredentials,
  type ChannelOptions,
  type Client,
  type ClientDuplexStream,
  type ClientUnaryCall,
  type MethodDefinition,
  type requestCallback,
} from '@grpc/grpc-js';
import type { Codec } from './codec.js';
import { MAX_BUNDLE_BYTES } from './limits.js';
import * as messages from './messages.js';

/**
 * The name in every controller's gRPC certificate. Agents check this name, whatever address they dial: the CA is
 * private and gives it to controllers alone, so a controller can move, or stand behind NAT, with no new certificate.
 */
export const CONTROLLER_NAME = 'controller.glacis.invalid';

/** Both ends ping, so each notices within 20 seconds that the other has vanished. */
export const KEEPALIVE: ChannelOptions = { 'grpc.keepalive_time_ms': 10_000, 'grpc.keepalive_timeout_ms': 10_000 };

function method<Request, Response>(
  name: string,
  request: Codec<Request>,
  response: Codec<Response>,
  streams = false,
): MethodDefinition<Request, Response> {
  return {
    path: `/glacis.v1.Fleet/${name}`,
    requestStream: streams,
    responseStream: streams,
    requestSerialize: request.encode,
    requestDeserialize: request.decode,
    responseSerialize: response.encode,
    responseDeserialize: response.decode,
  };
}

export const fleetService = {
  enrol: method('Enrol', messages.enrolRequestCodec, messages.enrolResponseCodec),
  connect: method('Connect', messages.agentMessageCodec, messages.controllerMessageCodec, true),
  confirm: method('Confirm', messages.confirmRequestCodec, messages.confirmResponseCodec),
  renew: method('Renew', messages.renewRequestCodec, messages.renewResponseCodec),
};

type Unary<Request, Response> = (
  request: Request,
  options: CallOptions,
  callback: requestCallback<Response>,
) => ClientUnaryCall;

export interface FleetClient extends Client {
  enrol: Unary<messages.EnrolRequest, messages.EnrolResponse>;
  connect: () => ClientDuplexStream<messages.AgentMessage, messages.ControllerMessage>;
  confirm: Unary<messages.ConfirmRequest, messages.ConfirmResponse>;
  renew: Unary<messages.RenewRequest, messages.RenewResponse>;
}

export interface ClientIdentity {
  readonly caPem: string;
  /** The agent's certificate and key. Both are absent for `enrol`. */
  readonly certificatePem?: string;
  readonly privateKeyPem?: string;
}

const FleetConstructor = makeClientConstructor(fleetService, 'Fleet');

/**
 * Some builds of Node offer P-384 first, which doubles the work of a handshake at both ends. From OpenSSL 3.5 the default
 * is quick, and also resists quantum computers.
 */
const KEY_EXCHANGES = /^(1\.|3\.[0-4]\.)/.test(process.versions.openssl) ? 'P-256:P-384' : 'auto';

/** Reading a key and two certificates takes about as long as a handshake. */
const knownCredentials = new WeakMap<ClientIdentity, ChannelCredentials>();

function credentialsOf(identity: ClientIdentity): ChannelCredentials {
  const { caPem: ca, privateKeyPem: key, certificatePem: cert } = identity;
  const tls =
    knownCredentials.get(identity) ??
    credentials.createFromSecureContext(createSecureContext({ ca, key, cert, ecdhCurve: KEY_EXCHANGES }));
  knownCredentials.set(identity, tls);
  return tls;
}

/** A client for `HOST:PORT`. It never shares a connection with another client, so a new one proves a new connection. */
export function fleetClient(address: string, identity: ClientIdentity, options: ChannelOptions = {}): FleetClient {
  const scheme = isIPv4(address.replace(/:\d+$/, '')) ? 'ipv4' : 'dns';
  return new FleetConstructor(`${scheme}:${address}`, credentialsOf(identity), {
    ...KEEPALIVE,
    'grpc.ssl_target_name_override': CONTROLLER_NAME,
    'grpc.use_local_subchannel_pool': 1,
    'grpc.enable_http_proxy': 0,
    'grpc.enable_channelz': 0,
    'grpc.service_config_disable_resolution': 1,
    'grpc.max_receive_message_length': MAX_BUNDLE_BYTES,
    ...options,
  }) as Client as FleetClient;
}

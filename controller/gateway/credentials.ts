import { constants } from 'node:crypto';
import { ServerCredentials } from '@grpc/grpc-js';

const HANDSHAKE_TIMEOUT_MS = 15_000;

/**
 * Asks for a client certificate but lets a client in without one, since it needs none to enrol. grpc-js shows a call
 * its certificate only if it passed verification, and every other call insists on one.
 */
export class OptionalClientCertificate extends ServerCredentials {
  constructor(ca: string, own: { readonly key: string; readonly cert: string }) {
    super(
      { requestCert: true, rejectUnauthorized: false, handshakeTimeout: HANDSHAKE_TIMEOUT_MS },
      // Agents resume no session, and making the tickets for that is an eighth of a handshake.
      { ...own, ca, minVersion: 'TLSv1.3', secureOptions: constants.SSL_OP_NO_TICKET },
    );
  }

  _equals(other: ServerCredentials): boolean {
    return this === other;
  }
}

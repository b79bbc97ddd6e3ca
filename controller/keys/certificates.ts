import 'reflect-metadata';
import { createPrivateKey, generateKeyPairSync, randomBytes, webcrypto, type KeyObject } from 'node:crypto';
import { isIP } from 'node:net';
import * as x509 from '@peculiar/x509';

export interface KeyAndCertificate {
  readonly privateKeyPem: string;
  readonly certificatePem: string;
}

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
const YEAR_MS = 365 * 24 * 3600 * 1000;
const CA_YEARS = 30;
/** A firewall with no clock battery boots in the past, and may need its rules before it can ask for the time. */
const NOT_BEFORE = new Date(0);

export async function createCa(id: string): Promise<KeyAndCertificate> {
  const { privateKeyPem, publicKey } = newKeyPair();
  const name = `CN=Glacis CA ${id}`;
  const certificatePem = await issue(name, privateKeyPem, name, publicKey, yearsFromNow(CA_YEARS), [
    new x509.BasicConstraintsExtension(true, 0, true),
    new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign | x509.KeyUsageFlags.cRLSign, true),
  ]);
  return { privateKeyPem, certificatePem };
}

/** A new key with its certificate and the CA's. The key is never stored, so it lasts as long as the process. */
export async function issueServer(
  ca: KeyAndCertificate,
  hosts: readonly string[],
): Promise<{ key: string; cert: string }> {
  const { privateKeyPem, publicKey } = newKeyPair();
  const names = [...new Set(hosts)].map((value) => ({ type: isIP(value) ? x509.IP : x509.DNS, value }));
  const leaf = await issueLeaf(ca, 'Glacis controller', publicKey, CA_YEARS * YEAR_MS, [
    new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
    new x509.SubjectAlternativeNameExtension(names),
  ]);
  return { key: privateKeyPem, cert: leaf + ca.certificatePem };
}

/** For clients only, so that no agent can pose as the controller. */
export function issueAgent(
  ca: KeyAndCertificate,
  agentId: string,
  publicKey: KeyObject,
  lifetimeMs: number,
): Promise<string> {
  return issueLeaf(ca, agentId, publicKey, lifetimeMs, [
    new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.clientAuth]),
  ]);
}

async function issueLeaf(
  ca: KeyAndCertificate,
  commonName: string,
  publicKey: KeyObject,
  lifetimeMs: number,
  extensions: x509.Extension[],
): Promise<string> {
  const issuer = new x509.X509Certificate(ca.certificatePem);
  const notAfter = new Date(Math.min(Date.now() + lifetimeMs, +issuer.notAfter));
  return issue(issuer.subject, ca.privateKeyPem, `CN=${commonName}`, publicKey, notAfter, [
    new x509.BasicConstraintsExtension(false, undefined, true),
    new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
    await x509.AuthorityKeyIdentifierExtension.create(issuer.publicKey),
    ...extensions,
  ]);
}

async function issue(
  issuer: string,
  issuerKeyPem: string,
  subject: string,
  subjectKey: KeyObject,
  notAfter: Date,
  extensions: x509.Extension[],
): Promise<string> {
  const pkcs8 = createPrivateKey(issuerKeyPem).export({ type: 'pkcs8', format: 'der' });
  const publicKey = new x509.PublicKey(subjectKey.export({ type: 'spki', format: 'der' }));
  const certificate = await x509.X509CertificateGenerator.create({
    serialNumber: `01${randomBytes(15).toString('hex')}`,
    issuer,
    subject,
    notBefore: NOT_BEFORE,
    notAfter,
    publicKey,
    signingKey: await webcrypto.subtle.importKey('pkcs8', pkcs8, ALGORITHM, false, ['sign']),
    signingAlgorithm: ALGORITHM,
    extensions: [...extensions, await x509.SubjectKeyIdentifierExtension.create(publicKey)],
  });
  return `${certificate.toString('pem')}\n`;
}

function newKeyPair(): { privateKeyPem: string; publicKey: KeyObject } {
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: ALGORITHM.namedCurve });
  return { privateKeyPem: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(), publicKey };
}

function yearsFromNow(years: number): Date {
  return new Date(Date.now() + years * YEAR_MS);
}

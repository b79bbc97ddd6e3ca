import 'reflect-metadata';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { formatEndpoint } from '../proto/address.js';
import { advertisedEndpoints } from './addresses.js';
import { AppModule } from './app.module.js';
import { CLIENT_FILE_VERSION, FILES, writePrivateFile } from './data-directory.js';
import { Gateway } from './gateway/gateway.js';
import { configureHttp, createHttpAdapter, listenHttp, nestLogger } from './http/server.js';
import { Keys } from './keys/keys.js';
import type { Settings } from './settings.js';
import { openStorage } from './storage/open.js';

export interface RunningController {
  readonly url: string;
  /** What enrolment tokens tell agents to dial. */
  readonly agentAddresses: string[];
  close(): Promise<void>;
}

/** Starts a controller. With an empty data directory, it makes all that it needs. */
export async function startController(settings: Settings): Promise<RunningController> {
  const { dataDir, log } = settings;
  const storage = await openStorage(dataDir);
  const clientFile = join(dataDir, FILES.client);
  let app: NestFastifyApplication | undefined;
  const close = async (): Promise<void> => {
    rmSync(clientFile, { force: true });
    try {
      await app?.close();
    } finally {
      await storage.close();
    }
  };

  try {
    rmSync(clientFile, { force: true });
    const keys = await Keys.load(storage.db);
    writePrivateFile(join(dataDir, FILES.ca), keys.caPem);
    app = await NestFactory.create<NestFastifyApplication>(
      AppModule.around(settings, storage.db, keys),
      await createHttpAdapter(settings, keys),
      { logger: nestLogger(log), abortOnError: false },
    );
    configureHttp(app, log);
    await app.init();

    const agentPort = await app.get(Gateway).listen(settings.agentListen);
    const agentAddresses = advertisedEndpoints(settings, agentPort).map(formatEndpoint);
    const url = await listenHttp(app, settings);
    writePrivateFile(clientFile, `${JSON.stringify({ version: CLIENT_FILE_VERSION, url, ownCa: !settings.tls })}\n`);
    log.info({ url, agentAddresses, dataDir }, 'controller ready');
    return { url, agentAddresses, close };
  } catch (error) {
    await close();
    throw error;
  }
}

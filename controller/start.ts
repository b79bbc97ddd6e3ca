import 'reflect-metadata';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { AppModule } from './app.module.js';
import { CLIENT_FILE_VERSION, FILES, writePrivateFile } from './data-directory.js';
import { Gateway } from './gateway/gateway.js';
import { configureHttp, createHttpAdapter, listenHttp, nestLogger } from './http/server.js';
import { Keys } from './keys/keys.js';
import type { Settings } from './settings.js';
import { claimDataDir, openStorage } from './storage/open.js';
import type { Storage } from './storage/storage.js';

export interface RunningController {
  readonly url: string;
  /** What enrolment tokens tell agents to dial. */
  readonly agentAddresses: string[];
  close(): Promise<void>;
}

/** Starts a controller. With an empty data directory, it makes all that it needs. */
export async function startController(settings: Settings): Promise<RunningController> {
  const { dataDir, log } = settings;
  const release = claimDataDir(dataDir);
  const clientFile = join(dataDir, FILES.client);
  let storage: Storage | undefined;
  let app: NestFastifyApplication | undefined;
  const close = async (): Promise<void> => {
    rmSync(clientFile, { force: true });
    try {
      await app?.close();
    } finally {
      await storage?.close();
      release();
    }
  };

  try {
    rmSync(clientFile, { force: true });
    storage = await openStorage(settings);
    const keys = await Keys.load(storage);
    writePrivateFile(join(dataDir, FILES.ca), keys.caPem);
    app = await NestFactory.create<NestFastifyApplication>(
      AppModule.around(settings, storage, keys),
      await createHttpAdapter(settings, keys),
      { logger: nestLogger(log), abortOnError: false },
    );
    configureHttp(app, log);
    await app.init();

    const agentAddresses = await app.get(Gateway).listen();
    const url = await listenHttp(app, settings);
    writePrivateFile(clientFile, `${JSON.stringify({ version: CLIENT_FILE_VERSION, url, ownCa: !settings.tls })}\n`);
    log.info({ url, agentAddresses, dataDir }, 'controller ready');
    return { url, agentAddresses, close };
  } catch (error) {
    await close();
    throw error;
  }
}

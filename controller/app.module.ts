import { Module, type DynamicModule } from '@nestjs/common';
import { AccessModule } from './access/access.module.js';
import { CountersModule } from './counters/counters.module.js';
import { EnrolmentModule } from './enrolment/enrolment.module.js';
import { FleetModule } from './fleet/fleet.module.js';
import { GatewayModule } from './gateway/gateway.module.js';
import { Keys } from './keys/keys.js';
import { PoliciesModule } from './policies/policies.module.js';
import { LOG, SETTINGS, type Settings } from './settings.js';
import { DATABASE, type Database } from './storage/database.js';

@Module({ imports: [AccessModule, CountersModule, EnrolmentModule, FleetModule, GatewayModule, PoliciesModule] })
export class AppModule {
  /** The database and keys come first, since the HTTP server needs its certificate before any module exists. */
  static around(settings: Settings, db: Database, keys: Keys): DynamicModule {
    const providers = [
      { provide: SETTINGS, useValue: settings },
      { provide: LOG, useValue: settings.log },
      { provide: DATABASE, useValue: db },
      { provide: Keys, useValue: keys },
    ];
    return { module: AppModule, global: true, providers, exports: providers };
  }
}

import { Module, type DynamicModule } from '@nestjs/common';
import { AccessModule } from './access/access.module.js';
import { BlocksModule } from './blocks/blocks.module.js';
import { ConsoleModule } from './console/console.module.js';
import { CountersModule } from './counters/counters.module.js';
import { EnrolmentModule } from './enrolment/enrolment.module.js';
import { FleetModule } from './fleet/fleet.module.js';
import { GatewayModule } from './gateway/gateway.module.js';
import { InspectionModule } from './inspection/inspection.module.js';
import { Keys } from './keys/keys.js';
import { LookupsModule } from './lookups/lookups.module.js';
import { MonitoringModule } from './monitoring/monitoring.module.js';
import { PlansModule } from './plans/plans.module.js';
import { RolloutsModule } from './rollouts/rollouts.module.js';
import { LOG, SETTINGS, type Settings } from './settings.js';
import { SshModule } from './ssh/ssh.module.js';
import { Storage } from './storage/storage.js';

@Module({
  imports: [
    AccessModule,
    BlocksModule,
    ConsoleModule,
    CountersModule,
    EnrolmentModule,
    FleetModule,
    GatewayModule,
    InspectionModule,
    LookupsModule,
    MonitoringModule,
    PlansModule,
    RolloutsModule,
    SshModule,
  ],
})
export class AppModule {
  /** The database and keys come first, since the HTTP server needs its certificate before any module exists. */
  static around(settings: Settings, storage: Storage, keys: Keys): DynamicModule {
    const providers = [
      { provide: SETTINGS, useValue: settings },
      { provide: LOG, useValue: settings.log },
      { provide: Storage, useValue: storage },
      { provide: Keys, useValue: keys },
    ];
    return { module: AppModule, global: true, providers, exports: providers };
  }
}

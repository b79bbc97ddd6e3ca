import { Module } from '@nestjs/common';
import { EnrolmentModule } from '../enrolment/enrolment.module.js';
import { FleetModule } from '../fleet/fleet.module.js';
import { RolloutsModule } from '../rollouts/rollouts.module.js';
import { Gateway } from './gateway.js';
import { SharedState } from './shared-state.js';

@Module({ imports: [EnrolmentModule, FleetModule, RolloutsModule], providers: [Gateway, SharedState] })
export class GatewayModule {}

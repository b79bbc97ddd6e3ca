import { Module } from '@nestjs/common';
import { CountersModule } from '../counters/counters.module.js';
import { EnrolmentModule } from '../enrolment/enrolment.module.js';
import { FleetModule } from '../fleet/fleet.module.js';
import { PoliciesModule } from '../policies/policies.module.js';
import { Gateway } from './gateway.js';

@Module({ imports: [CountersModule, EnrolmentModule, FleetModule, PoliciesModule], providers: [Gateway] })
export class GatewayModule {}

import { Controller, Inject, Module } from '@nestjs/common';
import { CurrentCaller } from '../access/guard.js';
import type { Caller } from '../access/roles.js';
import type { EnrolmentRequest, EnrolmentTokenView } from '../api.js';
import { enrolmentRequest, enrolmentTokenView } from '../api/access.js';
import { FleetModule } from '../fleet/fleet.module.js';
import { Input, Route } from '../http/route.js';
import { Enrolment } from './enrolment.js';

@Controller()
class EnrolmentRoutes {
  constructor(@Inject(Enrolment) private readonly enrolment: Enrolment) {}

  @Route('POST /enrolment-tokens', 'admin', 'Make a one-time token for an agent', {
    input: enrolmentRequest,
    output: enrolmentTokenView,
    status: 201,
  })
  create(@Input() request: EnrolmentRequest, @CurrentCaller() caller: Caller): Promise<EnrolmentTokenView> {
    return this.enrolment.createToken(request, caller);
  }
}

@Module({ imports: [FleetModule], controllers: [EnrolmentRoutes], providers: [Enrolment], exports: [Enrolment] })
export class EnrolmentModule {}

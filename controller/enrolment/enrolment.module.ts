import { Body, Controller, Inject, Module, Post } from '@nestjs/common';
import { z } from 'zod';
import { parseEndpoint } from '../../proto/address.js';
import { Allow, CurrentCaller } from '../access/guard.js';
import type { Caller } from '../access/roles.js';
import type { EnrolmentTokenView } from '../api.js';
import { FleetModule } from '../fleet/fleet.module.js';
import { firewallName, valid } from '../http/input.js';
import { Enrolment, type TokenRequest } from './enrolment.js';

const HOUR = 3600;

const address = z.string().refine((text) => {
  try {
    return parseEndpoint(text, 1).port > 0;
  } catch {
    return false;
  }
}, 'expected HOST, HOST:PORT or [IPV6]:PORT');

const tokenRequest = z.strictObject({
  firewall: firewallName,
  expiresInSeconds: z
    .int()
    .min(1)
    .max(30 * 24 * HOUR, 'a token lasts 30 days at most')
    .default(HOUR),
  addresses: z.array(address).min(1).max(16).optional(),
});

@Controller('enrolment-tokens')
class EnrolmentRoutes {
  constructor(@Inject(Enrolment) private readonly enrolment: Enrolment) {}

  @Post()
  @Allow('admin')
  create(@Body(valid(tokenRequest)) body: TokenRequest, @CurrentCaller() caller: Caller): Promise<EnrolmentTokenView> {
    return this.enrolment.createToken(body, caller.name);
  }
}

@Module({ imports: [FleetModule], controllers: [EnrolmentRoutes], providers: [Enrolment], exports: [Enrolment] })
export class EnrolmentModule {}

import type { Readable } from 'node:stream';
import { Controller, Inject, Module, Param, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { AccessModule } from '../access/access.module.js';
import { ConsoleSessions } from '../access/console-sessions.js';
import { AccessGuard, CurrentCaller } from '../access/guard.js';
import type { Caller } from '../access/roles.js';
import type { SessionView } from '../api.js';
import { sessionView } from '../api/console.js';
import { FleetModule } from '../fleet/fleet.module.js';
import { Route } from '../http/route.js';
import { Events } from './events.js';
import { Pages } from './pages.js';

const REPLY = Res({ passthrough: true });

@Controller()
class ConsoleRoutes {
  constructor(
    @Inject(Pages) private readonly pages: Pages,
    @Inject(Events) private readonly events: Events,
    @Inject(ConsoleSessions) private readonly sessions: ConsoleSessions,
    @Inject(AccessGuard) private readonly guard: AccessGuard,
  ) {}

  @Route('GET /', 'anyone', 'The console', { output: 'text/html' })
  home(@REPLY reply: FastifyReply): Promise<Buffer | string> {
    return this.pages.serve('', reply);
  }

  @Route('GET /console', 'anyone', 'The console', { output: 'text/html' })
  start(@REPLY reply: FastifyReply): Promise<Buffer | string> {
    return this.pages.serve('', reply);
  }

  @Route('GET /console/:name', 'anyone', 'A page or a file of the console', { output: '*/*' })
  page(@Param('name') name: string, @REPLY reply: FastifyReply): Promise<Buffer | string> {
    return this.pages.serve(name, reply);
  }

  @Route('POST /session', 'viewer', "Exchange the caller's API token for a browser's session", {
    output: sessionView,
    status: 201,
  })
  signIn(
    @CurrentCaller() caller: Caller,
    @Req() request: FastifyRequest,
    @REPLY reply: FastifyReply,
  ): Promise<SessionView> {
    return this.sessions.start(caller, request, reply);
  }

  @Route('DELETE /session', 'viewer', "End the caller's session")
  signOut(@Req() request: FastifyRequest, @REPLY reply: FastifyReply): Promise<void> {
    return this.sessions.end(request, reply);
  }

  @Route('GET /events', 'viewer', 'A stream of `change` events, each with the topics that have changed', {
    output: 'text/event-stream',
  })
  listen(@CurrentCaller() { name }: Caller, @Req() request: FastifyRequest, @REPLY reply: FastifyReply): Readable {
    const stream = this.events.listen(name, () => this.guard.isStillValid(request));
    // The second header keeps nginx from holding events back.
    void reply.type('text/event-stream').header('x-accel-buffering', 'no');
    if (reply.raw.closed) stream.destroy();
    reply.raw.once('close', () => stream.destroy());
    return stream;
  }
}

@Module({ imports: [AccessModule, FleetModule], controllers: [ConsoleRoutes], providers: [Events, Pages] })
export class ConsoleModule {}

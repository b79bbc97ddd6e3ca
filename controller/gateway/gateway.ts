import { Metadata, Server, status, type handleUnaryCall, type ServerUnaryCall } from '@grpc/grpc-js';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { Logger } from 'pino';
import { MAX_AGENT_MESSAGE_BYTES } from '../../proto/limits.js';
import type { ConfirmRequest, ConfirmResponse, EnrolRequest, EnrolResponse } from '../../proto/messages.js';
import { CONTROLLER_NAME, fleetService, KEEPALIVE } from '../../proto/service.js';
import { Counters } from '../counters/counters.js';
import { Enrolment, EnrolmentError } from '../enrolment/enrolment.js';
import { AgentListener } from '../fleet/agent-listener.js';
import { Agents, type AgentIdentity } from '../fleet/agents.js';
import { Sessions } from '../fleet/sessions.js';
import { Keys } from '../keys/keys.js';
import { Bundles } from '../policies/bundles.js';
import { LOG, type ListenAddress } from '../settings.js';
import { AgentStream, type Call } from './agent-stream.js';
import { OptionalClientCertificate } from './credentials.js';
import { revoked, RpcError, rpcStatus } from './rpc-error.js';

/** The gRPC service that agents dial. */
@Injectable()
export class Gateway implements OnModuleDestroy {
  private readonly running = new Set<Promise<void>>();
  private readonly server = new Server({
    ...KEEPALIVE,
    'grpc.max_receive_message_length': MAX_AGENT_MESSAGE_BYTES,
    'grpc.max_concurrent_streams': 4,
    'grpc.max_connection_idle_ms': 60_000,
    'grpc.enable_channelz': 0,
  });

  constructor(
    @Inject(Agents) readonly agents: Agents,
    @Inject(Bundles) readonly bundles: Bundles,
    @Inject(Counters) readonly counters: Counters,
    @Inject(Sessions) readonly sessions: Sessions,
    @Inject(Enrolment) private readonly enrolment: Enrolment,
    @Inject(AgentListener) private readonly listener: AgentListener,
    @Inject(Keys) private readonly keys: Keys,
    @Inject(LOG) private readonly log: Logger,
  ) {}

  /** Returns the port. */
  async listen(address: ListenAddress): Promise<number> {
    this.server.addService(fleetService, {
      enrol: this.unary<EnrolRequest, EnrolResponse>((call) => this.enrol(call)),
      confirm: this.unary<ConfirmRequest, ConfirmResponse>((call) => this.confirm(call)),
      connect: (call: Call) => this.track(this.connect(call), (outcome) => call.emit('error', outcome)),
    });
    const own = await this.keys.serverCertificate([CONTROLLER_NAME]);
    const injector = this.server.createConnectionInjector(new OptionalClientCertificate(this.keys.caPem, own));
    await this.listener.listen(
      address,
      (socket) => injector.injectConnection(socket),
      (err) => this.log.error({ err }, 'cannot accept a connection'),
    );
    return this.listener.port;
  }

  async onModuleDestroy(): Promise<void> {
    // Not `forceShutdown`, which would tell agents that their calls were cancelled rather than that we are away.
    this.listener.close();
    await Promise.all(this.running);
    this.server.forceShutdown();
  }

  private async enrol(call: ServerUnaryCall<EnrolRequest, EnrolResponse>): Promise<EnrolResponse> {
    try {
      return await this.enrolment.enrol(call.request);
    } catch (error) {
      if (!(error instanceof EnrolmentError)) throw error;
      this.log.warn({ peer: call.getPeer(), why: error.message }, 'refused an enrolment');
      throw new RpcError(error.blame === 'token' ? status.UNAUTHENTICATED : status.INVALID_ARGUMENT, error.message);
    }
  }

  private async confirm(call: ServerUnaryCall<ConfirmRequest, ConfirmResponse>): Promise<ConfirmResponse> {
    const { id, firewall } = await this.identify(call);
    await this.agents.recordConfirmation(id);
    this.log.debug({ firewall, serial: call.request.serial }, 'agent reached us after an apply');
    return {};
  }

  private async connect(call: Call): Promise<void> {
    const agent = await this.identify(call);
    // Tells the agent that it is in, since we may have nothing to say for days.
    call.sendMetadata(new Metadata());
    await new AgentStream(call, agent, this, this.log.child({ firewall: agent.firewall, agent: agent.id })).run();
  }

  private async identify(call: Pick<Call, 'getAuthContext'>): Promise<AgentIdentity> {
    const id = call.getAuthContext().sslPeerCertificate?.subject.CN;
    if (typeof id !== 'string') {
      throw new RpcError(status.UNAUTHENTICATED, 'this call needs a certificate from this controller: enrol first');
    }
    const agent = await this.agents.identify(id);
    if (!agent) throw revoked();
    return agent;
  }

  private unary<Request, Response>(
    handle: (call: ServerUnaryCall<Request, Response>) => Promise<Response>,
  ): handleUnaryCall<Request, Response> {
    return (call, done) =>
      this.track(
        handle(call).then((response) => done(null, response)),
        done,
      );
  }

  /** Shutdown waits for every call, so that none finds the database closed. */
  private track(work: Promise<void>, fail: (outcome: ReturnType<typeof rpcStatus>) => void): void {
    const tracked = work.catch((error) => fail(rpcStatus(error, this.log))).finally(() => this.running.delete(tracked));
    this.running.add(tracked);
  }
}

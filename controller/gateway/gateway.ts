import { Metadata, Server, status, type handleUnaryCall, type ServerUnaryCall } from '@grpc/grpc-js';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { formatEndpoint } from '../../proto/address.js';
import { MAX_AGENT_MESSAGE_BYTES } from '../../proto/limits.js';
import type {
  ConfirmRequest,
  ConfirmResponse,
  EnrolRequest,
  EnrolResponse,
  RenewRequest,
  RenewResponse,
} from '../../proto/messages.js';
import { CONTROLLER_NAME, fleetService, KEEPALIVE } from '../../proto/service.js';
import { RateLimit } from '../access/rate-limit.js';
import { advertisedEndpoints } from '../addresses.js';
import { Enrolment, EnrolmentError } from '../enrolment/enrolment.js';
import { AgentListener } from '../fleet/agent-listener.js';
import { Agents, type AgentIdentity } from '../fleet/agents.js';
import { Replicas } from '../fleet/replicas.js';
import { Sessions } from '../fleet/sessions.js';
import { Keys } from '../keys/keys.js';
import { RolloutEngine } from '../rollouts/engine.js';
import { SETTINGS, type Settings } from '../settings.js';
import { Storage } from '../storage/storage.js';
import { Turns } from '../turns.js';
import { AgentStream, peerAddress, type Call } from './agent-stream.js';
import { OptionalClientCertificate } from './credentials.js';
import { revoked, RpcError, rpcStatus } from './rpc-error.js';
import { SharedState } from './shared-state.js';

/** The gRPC service that agents dial. */
@Injectable()
export class Gateway implements OnModuleDestroy {
  readonly turns = new Turns(4);
  readonly deliveries: Turns;
  isStopping = false;
  private readonly calls = new RateLimit(10, 200);
  private readonly refusedEnrolments = new RateLimit(1, 100);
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
    @Inject(Sessions) readonly sessions: Sessions,
    @Inject(Replicas) readonly replicas: Replicas,
    @Inject(SharedState) readonly shared: SharedState,
    @Inject(RolloutEngine) readonly engine: RolloutEngine,
    @Inject(Storage) readonly storage: Storage,
    @Inject(Keys) readonly keys: Keys,
    @Inject(SETTINGS) readonly settings: Settings,
    @Inject(Enrolment) private readonly enrolment: Enrolment,
    @Inject(AgentListener) private readonly listener: AgentListener,
  ) {
    this.deliveries = new Turns(settings.deliveriesAtOnce);
  }

  /** Returns the addresses that agents should dial. */
  async listen(): Promise<string[]> {
    this.server.addService(fleetService, {
      enrol: this.unary<EnrolRequest, EnrolResponse>((call) => this.enrol(call)),
      confirm: this.unary<ConfirmRequest, ConfirmResponse>((call) => this.confirm(call)),
      renew: this.unary<RenewRequest, RenewResponse>((call) => this.renew(call)),
      connect: (call: Call) => this.track(this.connect(call), (outcome) => call.emit('error', outcome)),
    });
    const own = await this.keys.serverCertificate([CONTROLLER_NAME]);
    const injector = this.server.createConnectionInjector(new OptionalClientCertificate(this.keys.caPem, own));
    await this.listener.listen(
      this.settings.agentListen,
      (socket) => injector.injectConnection(socket),
      (err) => this.settings.log.error({ err }, 'cannot accept a connection'),
    );
    const addresses = advertisedEndpoints(this.settings, this.listener.port).map(formatEndpoint);
    await this.replicas.join(addresses);
    return addresses;
  }

  async onModuleDestroy(): Promise<void> {
    this.isStopping = true;
    // Not `forceShutdown`, which would tell agents that their calls were cancelled rather than that we are away.
    this.listener.close();
    await Promise.all(this.running);
    this.server.forceShutdown();
    await this.replicas.leave();
  }

  private async enrol(call: ServerUnaryCall<EnrolRequest, EnrolResponse>): Promise<EnrolResponse> {
    const address = peerAddress(call);
    if (this.refusedEnrolments.isSpent(address))
      throw new RpcError(status.RESOURCE_EXHAUSTED, 'too many enrolments from this address have failed: wait a little');
    try {
      return await this.enrolment.enrol(call.request, address);
    } catch (error) {
      if (error instanceof EnrolmentError) {
        this.refusedEnrolments.take(address);
        this.settings.log.warn({ address, why: error.message }, 'refused an enrolment');
      }
      throw error;
    }
  }

  private async renew(call: ServerUnaryCall<RenewRequest, RenewResponse>): Promise<RenewResponse> {
    const { id, firewall } = await this.identify(call);
    const certificatePem = await this.enrolment.renew(id, call.request.publicKey);
    this.settings.log.info({ firewall, agent: id }, 'renewed a certificate');
    return { certificatePem };
  }

  private async confirm(call: ServerUnaryCall<ConfirmRequest, ConfirmResponse>): Promise<ConfirmResponse> {
    const agent = await this.identify(call);
    await this.agents.recordConfirmation(agent);
    this.settings.log.debug(
      { firewall: agent.firewall, serial: call.request.serial },
      'agent reached us after an apply',
    );
    return {};
  }

  private async connect(call: Call): Promise<void> {
    const agent = await this.identify(call);
    // Tells the agent that it is in, since we may have nothing to say for days.
    call.sendMetadata(new Metadata());
    await new AgentStream(
      call,
      agent,
      this,
      this.settings.log.child({ firewall: agent.firewall, agent: agent.id }),
    ).run();
  }

  private async identify(call: Pick<Call, 'getAuthContext'>): Promise<AgentIdentity> {
    const certificate = call.getAuthContext().sslPeerCertificate;
    const [id, certificateExpiresAt] = [certificate?.subject.CN, Date.parse(certificate?.valid_to ?? '')];
    // A connection can outlast the certificate that opened it.
    if (typeof id !== 'string' || !(certificateExpiresAt > Date.now())) {
      throw new RpcError(
        status.UNAUTHENTICATED,
        'this call needs a certificate from this controller that has not expired: enrol this host',
      );
    }
    if (!this.calls.take(id)) throw new RpcError(status.RESOURCE_EXHAUSTED, 'this agent calls too often');
    const firewall = await this.agents.firewallOf(id);
    if (firewall === undefined) throw revoked();
    return { id, firewall, certificateExpiresAt };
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
    const tracked = work
      .catch((error) => fail(rpcStatus(error, this.settings.log)))
      .finally(() => this.running.delete(tracked));
    this.running.add(tracked);
  }
}

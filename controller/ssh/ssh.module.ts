import { Controller, Inject, Module, Param } from '@nestjs/common';
import { CurrentCaller } from '../access/guard.js';
import type { Caller } from '../access/roles.js';
import type { HostKeyRequest, Page, SshHostRequest, SshHostView, SshKeyView } from '../api.js';
import { page, pageByName } from '../api/common.js';
import { hostKeyRequest, sshHostRequest, sshHostView, sshKeyView } from '../api/ssh.js';
import { FleetModule } from '../fleet/fleet.module.js';
import type { PageQuery } from '../http/input.js';
import { Input, Route } from '../http/route.js';
import { RolloutsModule } from '../rollouts/rollouts.module.js';
import { Keepers } from './keepers.js';
import { SshHosts } from './ssh-hosts.js';

@Controller()
class SshRoutes {
  constructor(@Inject(SshHosts) private readonly hosts: SshHosts) {}

  @Route('GET /ssh-key', 'viewer', "The controller's public SSH key", { output: sshKeyView })
  key(): Promise<SshKeyView> {
    return this.hosts.publicKey();
  }

  @Route('GET /ssh-hosts', 'viewer', 'List the firewalls that are reached over SSH', {
    input: pageByName,
    output: page(sshHostView),
  })
  list(@Input() query: PageQuery<string>): Promise<Page<SshHostView>> {
    return this.hosts.list(query);
  }

  @Route('GET /ssh-hosts/:name', 'viewer', 'How a firewall is reached over SSH', { output: sshHostView })
  get(@Param('name') name: string): Promise<SshHostView> {
    return this.hosts.get(name);
  }

  @Route('POST /ssh-hosts', 'admin', 'Log in to a firewall that has no agent, and from then on push to it', {
    input: sshHostRequest,
    output: sshHostView,
    status: 201,
  })
  add(@Input() request: SshHostRequest, @CurrentCaller() caller: Caller): Promise<SshHostView> {
    return this.hosts.add(request, caller);
  }

  @Route('POST /ssh-hosts/:name/host-keys', 'admin', 'Trust a new host key in place of the old', {
    input: hostKeyRequest,
    output: sshHostView,
  })
  trust(
    @Param('name') name: string,
    @Input() request: HostKeyRequest,
    @CurrentCaller() caller: Caller,
  ): Promise<SshHostView> {
    return this.hosts.trust(name, request, caller);
  }
}

@Module({ imports: [FleetModule, RolloutsModule], controllers: [SshRoutes], providers: [SshHosts, Keepers] })
export class SshModule {}
